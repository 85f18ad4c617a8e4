"""Lists: voters or tasks that each order the items. Each pair goes to the majority."""
