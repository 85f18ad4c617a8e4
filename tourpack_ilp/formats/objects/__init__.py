"""Python objects of other libraries, known by what they can do: none of those libraries is imported."""
