# UNTESTED: this file has never been run. Hearch's tests start OpenSearch from its jars, without Docker.
#
# Three nodes, so that any one may fail. Security is off, so the ports are open to this machine alone.
# On Linux, first run: sudo sysctl -w vm.max_map_count=262144
#
#   docker compose -f docs/opensearch-compose.yaml up -d
#   export HEARCH_OPENSEARCH_URL=http://127.0.0.1:9201,http://127.0.0.1:9202,http://127.0.0.1:9203
name: hearch-opensearch

x-node: &node
  image: opensearchproject/opensearch:2
  restart: unless-stopped
  ulimits:
    nofile: 65536

x-settings: &settings
  cluster.name: hearch
  discovery.seed_hosts: one,two,three
  cluster.initial_cluster_manager_nodes: one,two,three
  OPENSEARCH_JAVA_OPTS: -Xms1g -Xmx1g
  DISABLE_INSTALL_DEMO_CONFIG: "true"
  DISABLE_SECURITY_PLUGIN: "true"

services:
  one:
    <<: *node
    environment: { <<: *settings, node.name: one }
    ports: ["127.0.0.1:9201:9200"]
    volumes: ["one:/usr/share/opensearch/data"]
  two:
    <<: *node
    environment: { <<: *settings, node.name: two }
    ports: ["127.0.0.1:9202:9200"]
    volumes: ["two:/usr/share/opensearch/data"]
  three:
    <<: *node
    environment: { <<: *settings, node.name: three }
    ports: ["127.0.0.1:9203:9200"]
    volumes: ["three:/usr/share/opensearch/data"]

volumes:
  one:
  two:
  three:
