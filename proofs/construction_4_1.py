"""Construction 4.1: variables as blocks give AODs of orders 16 and 24, and Wolfe's doubling gives two families."""

from hilbert_nonexist import AOD, construction_3_1, construction_3_2, kawada_iwahori, wolfe_double

# The blocks A1, A2, B, C, D, E, F, G have order 1. Each matrix of the pair numbers its own variables.
blocks = [[[variable]] for variable in (1, 1, 2, 3, 4, 2, 3, 4)]
order_16, order_24 = construction_3_1(*blocks), construction_3_2(*blocks)
assert order_16.type == AOD(16, [2, 2, 2, 10], [2, 2, 2, 10])
assert order_24.type == AOD(24, [2, 2, 2, 18], [2, 2, 2, 18])

for base in (order_16, order_24):
    for t in (1, 2, 3):
        print(wolfe_double(base, variable=4, times=t))

# Example 4.1: order 96 has as many variables as Theorem 4.1 allows.
order_96 = wolfe_double(order_24, variable=4, times=2).type
assert order_96 == AOD(96, [8, 8, 8, 18, 18, 36], [8, 8, 8, 72])
assert len(order_96.sides[0]) == kawada_iwahori(96, 4)
