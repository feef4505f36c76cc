"""Each workload at ten times its size, and memory over 10,000 frames. A software driver's buffers count as ours."""

import resource
import time

import numpy as np

import wgpu_renderer as wr
from versus_mesa import SCALED, milliseconds, run_in_turns, times_as_long
from wgpu_renderer.gl import *

FRAMES = 10_000


def tenfold():
    print("| workload | ms | ms at 10x | growth | peak MB | peak MB at 10x | growth |\n| --- |" + " ---: |" * 6)
    for name in SCALED:
        small, large = run_in_turns([(None, 1), (None, 10)], [name], turns=10)
        times = [f"{milliseconds(each, name):.0f}" for each in (small, large)]
        peaks = [f"{each['megabytes']:.0f}" for each in (small, large)]
        growths = f"{times_as_long(large, small, name):.1f}", f"{large['megabytes'] / small['megabytes']:.1f}"
        print("| " + " | ".join([name, *times, growths[0], *peaks, growths[1]]) + " |", flush=True)
    print(f"\nAdapter: {bytes(small['renderer']).decode()}")


def resident_megabytes():
    with open("/proc/self/statm") as file:
        return int(file.read().split()[1]) * resource.getpagesize() / 2**20


def draw_with_new_objects(random):
    """A texture, a list, a buffer and a client array that are never seen again."""
    texture, shape, buffer = glGenTextures(1), glGenLists(1), glGenBuffers(1)
    glBindTexture(GL_TEXTURE_2D, texture)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 64, 64, 0, GL_RGBA, GL_UNSIGNED_BYTE, random.bytes(64 * 64 * 4))
    glNewList(shape, GL_COMPILE)
    glVertexPointerf(random.uniform(-0.1, 0.1, (300, 2)))
    glDrawArrays(GL_TRIANGLES, 0, 300)
    glEndList()
    glBindBuffer(GL_ARRAY_BUFFER, buffer)
    glBufferData(GL_ARRAY_BUFFER, random.uniform(-0.1, 0.1, 600).astype("f4"), GL_STREAM_DRAW)
    glVertexPointer(2, GL_FLOAT, 0, None)
    glClear(GL_COLOR_BUFFER_BIT)
    glCallList(shape)
    glDrawArrays(GL_TRIANGLES, 0, 300)
    glDeleteTextures([texture])
    glDeleteLists(shape, 1)
    glDeleteBuffers(1, [buffer])
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE)


def long_run():
    print("\n| frames | resident MB | ms a frame |\n| ---: | ---: | ---: |")
    random = np.random.default_rng(0)
    with wr.offscreen(256, 256):
        glEnable(GL_TEXTURE_2D)
        glEnableClientState(GL_VERTEX_ARRAY)
        done = 0
        for until in (FRAMES // 10, FRAMES // 2, FRAMES):
            start = time.perf_counter()
            for _ in range(done, until):
                draw_with_new_objects(random)
            pace, done = (time.perf_counter() - start) / (until - done) * 1e3, until
            print(f"| {until:,} | {resident_megabytes():.0f} | {pace:.1f} |", flush=True)


if __name__ == "__main__":
    tenfold()
    long_run()
