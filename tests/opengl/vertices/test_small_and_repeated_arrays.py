"""Small client arrays go into the stream, and repeated draws from buffers find their geometry by a look-up."""

import pytest

START = """
glEnableClientState(GL_VERTEX_ARRAY); glColor3f(1, .5, 0)
corners = np.array([(-.8, -.8), (.7, -.6), (.8, .8), (-.6, .7), (0, .9), (-.9, 0)])
colors = np.uint8(np.arange(24).reshape(6, 4) * 37 % 256)
"""
SMALL = {
    "doubles and bytes": """
        glEnableClientState(GL_COLOR_ARRAY); glColorPointer(4, GL_UNSIGNED_BYTE, 0, colors)
        glVertexPointer(2, GL_DOUBLE, 0, corners); glDrawArrays(GL_TRIANGLE_FAN, 1, 4)
    """,
    "indices and a stride": """
        data = np.hstack([corners, corners * 9]).astype("f4"); glVertexPointer(2, GL_FLOAT, 16, data)
        glDrawElements(GL_TRIANGLES, 6, GL_UNSIGNED_SHORT, np.uint16([5, 2, 3, 3, 2, 4]))
    """,
    "memory that changes after the call": """
        data = np.float32(corners / 3); glVertexPointer(2, GL_FLOAT, 0, data)
        for _ in range(2): glDrawArrays(GL_POLYGON, 0, 4); data += .6
    """,
    "a bare address whose contents change": """
        import ctypes; data = np.float32(corners / 9 - .8); address = ctypes.c_void_p(data.ctypes.data)
        glVertexPointer(2, GL_FLOAT, 0, address)
        for _ in range(5): glDrawArrays(GL_TRIANGLES, 0, 3); data += .15
        for _ in range(5): glBegin(GL_TRIANGLES); [glArrayElement(n) for n in range(3)]; glEnd(); data += .15
    """,
    "between blocks": """
        glVertexPointer(2, GL_FLOAT, 0, np.float32(corners)); glRectf(-1, -1, 0, 0)
        glColor3f(0, 1, 0); glDrawArrays(GL_TRIANGLES, 0, 3); glColor3f(0, 0, 1); glRectf(0, -1, 1, 0)
    """,
}
IN_BUFFERS = """
glBindBuffer(GL_ARRAY_BUFFER, 1); glBufferData(GL_ARRAY_BUFFER, np.float32(corners / 3), GL_STATIC_DRAW)
glVertexPointer(2, GL_FLOAT, 0, None); glTranslatef(-.5, 0, 0)
for _ in range(3): glDrawArrays(GL_TRIANGLES, 0, 3)
glTranslatef(1, 0, 0)
"""
CHANGES = {
    "new data": "glBufferData(GL_ARRAY_BUFFER, np.float32(-corners / 3), GL_STATIC_DRAW)",
    "a part of the data": "glBufferSubData(GL_ARRAY_BUFFER, 0, np.float32([-.3, .5]))",
    "another offset": "import ctypes; glVertexPointer(2, GL_FLOAT, 0, ctypes.c_void_p(8))",
    "another array": "glEnableClientState(GL_COLOR_ARRAY); glColorPointer(3, GL_FLOAT, 4, None)",
    "a new buffer of that name": """glDeleteBuffers(1, [1]); glBindBuffer(GL_ARRAY_BUFFER, 1)
glBufferData(GL_ARRAY_BUFFER, np.float32(-corners / 3), GL_STATIC_DRAW); glVertexPointer(2, GL_FLOAT, 0, None)""",
}


@pytest.mark.parametrize("case", SMALL)
def test_a_small_array_draws_what_mesa_does(mesa, case):
    mesa.same(START + "\n".join(line.strip() for line in SMALL[case].splitlines()))


@pytest.mark.parametrize("change", CHANGES)
def test_a_repeated_draw_notices(mesa, change):
    mesa.same(START + IN_BUFFERS + CHANGES[change] + "\nglDrawArrays(GL_TRIANGLES, 0, 3)")
