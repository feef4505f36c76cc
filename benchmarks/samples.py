"""What four samples cost beside one, on opaque scenes at 1024x768, with the colours read back.

The two take turns, frame by frame. `--cpu` counts the processor time of all threads, which other work disturbs less.
"""

import statistics
import sys
import time

import wgpu_renderer as wr

SIZE = 1024, 768
ROUNDS = 9
SCENES = ("lit-sphere", "teapots", "lighting-models", "sphere-in-box", "room", "spotlights", "shadows", "toon")


def milliseconds(name, clock):
    scene, renderers = wr.load(name), [wr.Renderer(*SIZE, samples=samples) for samples in (1, 4)]
    times = [[], []]
    for frame in range(ROUNDS + 1):
        for renderer, own in zip(renderers, times):
            start = clock()
            renderer.render(scene, frame / 60)
            own.append(clock() - start)
    return [1000 * statistics.median(own[1:]) for own in times]


def main():
    from wgpu_renderer.gpu.driver.device import adapter_info

    print("Adapter: {device}, {backend_type}\n".format(**adapter_info()))
    print("| scene | one sample, ms | four, ms | ratio |\n| --- | ---: | ---: | ---: |")
    for name in [word for word in sys.argv[1:] if word != "--cpu"] or SCENES:
        one, four = milliseconds(name, time.process_time if "--cpu" in sys.argv else time.perf_counter)
        print(f"| `{name}` | {one:.1f} | {four:.1f} | {four / one:.2f} |", flush=True)


if __name__ == "__main__":
    main()
