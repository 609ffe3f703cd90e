"""The paper's open questions: both designs of order 128 exist. docs/full-designs.md has the proof."""

import numpy as np

from hilbert_nonexist import build

for design_type in ("OD(128; 8_(16))", "AOD(128; 16_(8); 16_(8))"):
    design = build(design_type)  # which verifies it
    print(design)

    # The definition once more, in plain integer arithmetic.
    sides = [
        [np.sign(matrix) * (abs(matrix) == variable) for variable in range(1, len(weights) + 1)]
        for matrix, weights in zip(design.to_numpy(), design.type.sides)
    ]
    for side in sides:
        assert np.all(sum(map(abs, side)) == 1)
        for i, A in enumerate(side):
            assert np.array_equal(A @ A.T, 128 // len(side) * np.eye(128, dtype=int))
            assert all(np.array_equal(A @ B.T, -B @ A.T) for B in side[:i])
    assert all(np.array_equal(A @ B.T, B @ A.T) for side in sides[1:] for A in sides[0] for B in side)
