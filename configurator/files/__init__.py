"""Files at the edge: reading what people save, and writing without loss."""
