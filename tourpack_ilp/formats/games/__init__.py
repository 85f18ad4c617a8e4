"""Games: two sides and an outcome in each row or record. Each pair goes to the side that won more of them."""
