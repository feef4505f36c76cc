// The sRGB curves are those of OpenGL 3.3, sections 3.8.17 and 4.1.8.

fn decoded(place: Place, at: vec2f) -> vec4f {
    let texel = vec4f(load(place, at));
    if !DECODES { return texel; }
    return vec4f(select(pow((texel.rgb + 0.055) / 1.055, vec3f(2.4)), texel.rgb / 12.92, texel.rgb <= vec3f(0.04045)), texel.a);
}

fn encoded(color: vec4f) -> vec4f {
    if !ENCODES { return color; }
    let rgb = saturate(color.rgb);
    return vec4f(select(1.055 * pow(rgb, vec3f(1.0 / 2.4)) - 0.055, 12.92 * rgb, rgb < vec3f(0.0031308)), color.a);
}

@fragment
fn fragment_main(place: Place) -> @location(0) Result {
    if FROM_DEPTH {
        let steps = u32(round(load_depth(place) * 16777215.0));
        return Result(vec4f(vec3f((vec3u(steps) >> vec3u(16u, 8u, 0u)) & vec3u(255u)) / 255.0, 0.0));
    }
    let at = source_of(place);
    if LINEAR {
        let low = floor(at - 0.5);
        let share = at - 0.5 - low;
        let bottom = mix(decoded(place, low), decoded(place, low + vec2f(1.0, 0.0)), share.x);
        let top = mix(decoded(place, low + vec2f(0.0, 1.0)), decoded(place, low + 1.0), share.x);
        return Result(encoded(mix(bottom, top, share.y)));
    }
    if DECODES || ENCODES { return Result(encoded(decoded(place, at))); }
    return Result(load(place, at));
}
