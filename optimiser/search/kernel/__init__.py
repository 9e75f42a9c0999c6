"""The compiled part of the search engine. docs/search.md explains it."""
