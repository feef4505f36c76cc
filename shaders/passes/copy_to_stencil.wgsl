// A fragment cannot choose its stencil value. This lets through those whose value has one bit set, or all for bit 0.
@fragment
fn fragment_main(place: Place) {
    let texel = vec4f(load(place, source_of(place)));
    let bit = u32(copying.bit);
    if (u32(round(select(texel.r, texel.a, FROM_PACKED) * 255.0)) & bit) != bit { discard; }
}
