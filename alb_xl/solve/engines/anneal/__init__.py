"""Local search: simulated annealing, compiled. It finds good solutions, and proves nothing."""
