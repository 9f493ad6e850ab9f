"""Bills of materials: what a variant is made of, and what an order list adds up to."""
