"""Why a picture looks as it does: hints, and a pixel's history. It may import `opengl`, `scene` and all below them."""
