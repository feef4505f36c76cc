"""Makes a whole WGSL module of a linked GLSL program, with stand-ins for what the pipeline supplies."""

from wgpu_renderer.glsl import compile_shader, link_program

_FILTERED = "p: vec3f, reference: f32, offset: vec3i"
_LOOKUPS = {
    "sample": f"{_FILTERED}, bias: f32",
    "lod": f"{_FILTERED}, lod: f32",
    "grad": f"{_FILTERED}, dx: vec3f, dy: vec3f",
    "fetch": "p: vec3i, level: i32",
    "size": "level: i32",
}


def linked(vertex=(), fragment=(), **options):
    """Each stage is one source or several. They must compile; the program may fail to link."""
    shaders = [
        compile_shader(stage, source)
        for stage, sources in (("vertex", vertex), ("fragment", fragment))
        for source in ([sources] if isinstance(sources, str) else sources)
    ]
    assert all(shader.ok for shader in shaders), "".join(shader.log for shader in shaders)
    return link_program(shaders, **options)


def whole_module(program, entry=""):
    """Uniforms and blocks all read the storage buffer `rows`."""
    lines = ["diagnostic(off, derivative_uniformity);", "@group(0) @binding(0) var<storage> rows: array<vec4u>;"]
    for name in ("uniform", *(f"block_{number}" for number in range(len(program.blocks)))):
        lines.append(f"fn glsl_{name}(row: i32) -> vec4u {{ return rows[row]; }}")
    for number, sampler in enumerate(program.samplers):
        for lookup in sampler.lookups:
            result = "vec3i" if lookup == "size" else f"vec4{sampler.scalar[0]}"
            lines.append(f"fn glsl_{lookup}_{number}({_LOOKUPS[lookup]}) -> {result} {{ return {result}(); }}")
    if program.vertex and not entry:
        lines.append("@vertex fn vertex() -> @builtin(position) vec4f { glsl_vertex(); return vs_gl_Position; }")
    if program.fragment and not entry:
        lines.append("@fragment fn fragment() { glsl_fragment(); }")
    return "\n".join([*lines, program.wgsl, entry])
