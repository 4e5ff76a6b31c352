"""Branch-and-cut for a truck with stacks. The numbers are those of Pereira's equations.

There are n items, with pickups 1 to n and deliveries n + 1 to 2n. The depot 0 is both the thesis'
start 0 and its end 2n + 1, and no set S holds it. x(A, B) sums x over the arcs from A to B, and
x(S) is x(S, S). Stacks count from 1.
"""
