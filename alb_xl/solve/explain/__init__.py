"""What is said around an answer: why there is none, what would work, and what is close by."""
