"""The exact side: searches whose answers become certificates. Imports nothing from paper/."""
