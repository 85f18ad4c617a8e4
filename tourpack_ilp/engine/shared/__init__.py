"""What the searches for ν and for τ both use: parts, rankings, cycles and the packing LP."""
