"""Made-to-measure pieces that cover whole walls and roofs."""
