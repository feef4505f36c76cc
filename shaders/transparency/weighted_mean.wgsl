// The mean colour of what output/weighted.wgsl summed, and how much of the frame it hides.

@group(0) @binding(0) var colors: Samples;
@group(0) @binding(1) var thicknesses: Samples;

@fragment
fn fragment_main(place: Place) -> @location(0) vec4f {
    let at = vec2u(place.position.xy);
    let sum = textureLoad(colors, at, sample_of(place));
    return vec4f(sum.rgb / max(sum.a, 1e-9), 1.0 - exp(-textureLoad(thicknesses, at, sample_of(place)).x));
}
