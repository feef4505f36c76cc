// What the texture functions of shader programs share. gpu/lookups.py writes the rest for each sampler.
// OpenGL 3.3, sections 3.8.10 and 3.8.11. A wrap mode is its place in state/texture.py's `Wrap`, or -1 for no axis.

const LOOKUP_REPEAT = 0;
const LOOKUP_MIRROR = 1;
const LOOKUP_CLAMP = 3;
const LOOKUP_BORDER = 4;

fn lookup_lod(dx: vec3f, dy: vec3f, size: vec3i, wraps: vec3i) -> f32 {
    let scale = select(vec3f(size), vec3f(), wraps < vec3i(0));
    return log2(max(max(length(dx * scale), length(dy * scale)), 1e-9));
}

// Of a face, for a direction that changes by `dx` and `dy`.
fn lookup_cube_lod(at: vec3f, dx: vec3f, dy: vec3f, size: vec3i) -> f32 {
    let major = max(abs(at.x), max(abs(at.y), abs(at.z)));
    return log2(max(max(length(dx), length(dy)) * 0.5 * f32(size.x) / major, 1e-9));
}

fn lookup_last_level(size: vec3i, wraps: vec3i) -> f32 {
    return f32(firstLeadingBit(max(max(size.x, size.y), select(size.z, 1, wraps.z < 0))));
}

// WebGPU filters across a cube's edges, and OpenGL does so only on request. Stay half a texel inside the face.
fn lookup_within_face(direction: vec3f, side: i32) -> vec3f {
    let lengths = abs(direction);
    let major = max(lengths.x, max(lengths.y, lengths.z));
    let reach = major * (1.0 - 1.0 / f32(side));
    let axis = select(select(0, 1, lengths.y == major), 2, lengths.z == major);
    return select(clamp(direction, vec3f(-reach), vec3f(reach)), direction, vec3i(0, 1, 2) == vec3i(axis));
}

// The share of the filter's weight that falls inside the image, and not on its border.
fn lookup_inside_share(at: vec3f, size: vec3i, wraps: vec3i, is_linear: bool) -> f32 {
    let clamps = wraps == vec3i(LOOKUP_CLAMP);
    let place = select(at, saturate(at), clamps);
    let nearest = select(vec3f(at >= vec3f(0.0)) * vec3f(at < vec3f(1.0)), vec3f(1.0), clamps);
    let linear = saturate(min(place, 1.0 - place) * vec3f(size) + 0.5);
    let shares = select(select(nearest, linear, is_linear), vec3f(1.0), wraps < vec3i(LOOKUP_CLAMP));
    return shares.x * shares.y * shares.z;
}

// The texel that stands for `at`. Where that is the border, it lies outside the image.
fn lookup_wrapped(at: vec3i, size: vec3i, wraps: vec3i, is_linear: bool) -> vec3i {
    let period = select(size, 2 * size, wraps == vec3i(LOOKUP_MIRROR));
    let within = at - period * vec3i(floor((vec3f(at) + 0.5) / vec3f(period)));
    let has_border = wraps >= vec3i(select(LOOKUP_BORDER, LOOKUP_CLAMP, is_linear));
    var texel = select(clamp(at, vec3i(0), size - 1), at, has_border);
    texel = select(texel, within, wraps == vec3i(LOOKUP_REPEAT));
    return select(texel, min(within, period - 1 - within), wraps == vec3i(LOOKUP_MIRROR));
}

// In texels, from the centre of the first. An array's layer is rounded.
fn lookup_in_texels(at: vec3f, size: vec3i, wraps: vec3i, is_linear: bool) -> vec3f {
    let scaled = select(at, saturate(at), wraps == vec3i(LOOKUP_CLAMP)) * vec3f(size);
    return select(select(floor(scaled), scaled - 0.5, is_linear), floor(at + 0.5), wraps < vec3i(0));
}
