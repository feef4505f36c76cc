// What WebGPU's samplers lack: projection, GL_CLAMP and border colours. OpenGL 1.5, sections 3.8.7 and 3.8.8.

const WRAP_CLAMP = 1;
const WRAP_BORDER = 2;

// The filter that a fragment gets, and the size of the nearest mip level.
struct Filtering {
    size: vec3f,
    is_linear: bool,
    level: f32,  // not rounded
}

fn size_at(unit: i32, level: f32) -> vec3f {
    return vec3f(max(vec3u(uniforms.units[unit].size) >> vec3u(u32(level)), vec3u(1u)));
}

fn filtering_at(unit: i32, at: vec3f) -> Filtering {
    let settings = uniforms.units[unit];
    let used = select(vec3f(at.xy, 0.0), at, has_bit(VOLUME_UNITS, unit));
    var size = settings.size;
    var level = 0.0;
    var is_linear = has_bit(MAG_LINEAR_UNITS, unit);
    if has_bit(MIPMAP_UNITS, unit) || is_linear != has_bit(MIN_LINEAR_UNITS, unit) {
        var lod = log2(max(max(length(dpdx(used) * size), length(dpdy(used) * size)), 1e-9)) + settings.lod_bias;
        lod = min(max(lod, settings.lod_range.x), settings.lod_range.y);
        if lod > 0.0 { is_linear = has_bit(MIN_LINEAR_UNITS, unit); }
        level = clamp(lod, 0.0, settings.last_level);
        size = size_at(unit, round(level));
    }
    return Filtering(size, is_linear, level);
}

// The share of the filter's weight that falls inside the image. The sampler clamps to the edge on these axes.
fn inside_share(unit: i32, at: vec3f) -> f32 {
    let wraps = (vec3i(UNIT_WRAPS[unit]) >> vec3u(0u, 2u, 4u)) & vec3i(3);
    let filtering = filtering_at(unit, at);
    let place = select(at, saturate(at), wraps == vec3i(WRAP_CLAMP));
    var shares = select(vec3f(at >= vec3f(0.0)) * vec3f(at < vec3f(1.0)), vec3f(1.0), wraps == vec3i(WRAP_CLAMP));
    if filtering.is_linear { shares = saturate(min(place, 1.0 - place) * filtering.size + 0.5); }
    shares = select(shares, vec3f(1.0), wraps == vec3i(0));
    return shares.x * shares.y * shares.z;
}

fn sample_with_border(unit: i32, at: vec3f) -> vec4f {
    let texel = sample_image(unit, at);
    if UNIT_WRAPS[unit] == 0 { return texel; }
    return mix(uniforms.units[unit].border, texel, inside_share(unit, at));
}

fn projected_coordinate(unit: i32) -> vec3f {
    let coordinate = take(SLOT_TEXTURE + unit);
    if has_bit(PROJECTIVE_UNITS, unit) { return coordinate.xyz / coordinate.w; }
    return coordinate.xyz;
}

// Three bits for each channel name its source: red, green, blue, alpha, 0 or 1.
fn swizzled(unit: i32, texel: vec4f) -> vec4f {
    let sources = (vec4i(UNIT_SWIZZLE[unit]) >> vec4u(0u, 3u, 6u, 9u)) & vec4i(7);
    if all(sources == vec4i(0, 1, 2, 3)) { return texel; }
    let picked = vec4f(texel[sources.x & 3], texel[sources.y & 3], texel[sources.z & 3], texel[sources.w & 3]);
    return select(picked, vec4f(sources - 4), sources > vec4i(3));
}

fn unpack_depth(texel: vec4f) -> f32 {
    return dot(round(texel.rgb * 255.0), vec3f(65536.0, 256.0, 1.0)) / 16777215.0;
}
