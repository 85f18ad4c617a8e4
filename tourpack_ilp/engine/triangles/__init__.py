"""The search for ν₃, the most arc-disjoint triangles."""
