"""The optional engine: the same terms, in a sharded and replicated OpenSearch index."""
