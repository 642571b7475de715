"""The engines, which advance the bodies of a ring."""
