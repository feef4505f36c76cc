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
    """Uniforms and blocks all read the buffer `rows`."""
    lines = ["diagnostic(off, derivative_uniformity);", "@group(0) @binding(0) var<uniform> rows: array<vec4u, 4096>;"]
    for name in ("uniform", *(f"block_{number}" for number in range(len(program.blocks)))):
        lines.append(f"fn glsl_{name}(row: i32) -> vec4u {{ return rows[row]; }}")
    for number, sampler in enumerate(program.samplers):
        for lookup in sampler.lookups:
            result = "vec3i" if lookup == "size" else f"vec4{sampler.scalar[0]}"
            lines.append(f"fn glsl_{lookup}_{number}({_LOOKUPS[lookup]}) -> {result} {{ return {result}(); }}")
    if not entry:
        position = "glsl_vertex(); return vs_gl_Position;" if program.vertex else "return vec4f();"
        entry = f"""@vertex fn vertex() -> @builtin(position) vec4f {{ {position} }}
            @fragment fn fragment() {{ {"glsl_fragment();" if program.fragment else ""} }}"""
    return "\n".join([*lines, program.wgsl, entry])


def validate(program, source=""):
    """Raises if wgpu or the driver refuses the program's WGSL."""
    from wgpu_renderer.gpu.driver.device import get_device, shader_module

    assert program.ok, program.log + source
    try:
        module = shader_module(whole_module(program))
        depth = {"format": "depth32float", "depth_write_enabled": True, "depth_compare": "less"}
        stages = {"vertex": {"module": module}, "fragment": {"module": module, "targets": []}}
        get_device().create_render_pipeline(layout="auto", depth_stencil=depth, **stages)
    except Exception as error:
        raise AssertionError(f"{error}\n{source}") from None


def run_vertex(program, rows=None):
    """gl_Position, from running the vertex stage once in a compute pass. `rows` are the bytes of all uniforms."""
    import numpy as np
    import wgpu

    from wgpu_renderer.gpu.driver.device import get_device, shader_module

    assert program.ok, program.log
    entry = """@group(0) @binding(1) var<storage, read_write> result: vec4f;
        @compute @workgroup_size(1) fn run() { _ = rows[0]; glsl_vertex(); glsl_vertex(); result = vs_gl_Position; }"""
    device, usage = get_device(), wgpu.BufferUsage.UNIFORM | wgpu.BufferUsage.STORAGE | wgpu.BufferUsage.COPY_SRC
    module = shader_module(whole_module(program, entry))
    pipeline = device.create_compute_pipeline(layout="auto", compute={"module": module})
    contents = (bytes(program.defaults if rows is None else rows).ljust(65536, b"\0"), bytes(16))
    buffers = [device.create_buffer_with_data(data=data, usage=usage) for data in contents]
    entries = [{"binding": number, "resource": {"buffer": buffer}} for number, buffer in enumerate(buffers)]
    encoder = device.create_command_encoder()
    compute = encoder.begin_compute_pass()
    compute.set_pipeline(pipeline)
    compute.set_bind_group(0, device.create_bind_group(layout=pipeline.get_bind_group_layout(0), entries=entries))
    compute.dispatch_workgroups(1)
    compute.end()
    device.queue.submit([encoder.finish()])
    return np.frombuffer(device.queue.read_buffer(buffers[1]), np.float32).tolist()
