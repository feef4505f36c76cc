"""A few matrices are worked without numpy, and must give what many do."""

import numpy as np
import pytest

from wgpu_renderer.geometry.records import make_records


@pytest.mark.parametrize("change", [None, (0, 3, 0.5), (slice(None), 1, 0), (1, 1, np.inf), (2, 0, np.nan)])
@pytest.mark.parametrize("rescale", [False, True])
def test_one_record_is_what_it_would_be_among_many(change, rescale):
    columns = np.eye(4)
    columns[:, :3] = np.random.default_rng(0).normal(size=(4, 3))
    if change:
        columns[change[:2]] = change[2]
    one, many = (make_records([columns] * count, rescale=rescale)[0] for count in (1, 50))
    np.testing.assert_allclose(one, many, rtol=1e-6)
