"""Quick methods that prove nothing."""
