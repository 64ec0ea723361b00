"""The API, one module a group of routes. shared/openapi.yaml describes them."""
