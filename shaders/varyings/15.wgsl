alias Slots = array<vec4f, 15>;

struct Varyings {
    @builtin(position) @invariant position: vec4f,
    @location(0) s0: vec4f,
    @location(1) s1: vec4f,
    @location(2) s2: vec4f,
    @location(3) s3: vec4f,
    @location(4) s4: vec4f,
    @location(5) s5: vec4f,
    @location(6) s6: vec4f,
    @location(7) s7: vec4f,
    @location(8) s8: vec4f,
    @location(9) s9: vec4f,
    @location(10) s10: vec4f,
    @location(11) s11: vec4f,
    @location(12) s12: vec4f,
    @location(13) s13: vec4f,
    @location(14) s14: vec4f,
}

fn pack(position: vec4f, s: Slots) -> Varyings {
    return Varyings(position, s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7], s[8], s[9], s[10], s[11], s[12], s[13], s[14]);
}

fn unpack(v: Varyings) -> Slots {
    return Slots(v.s0, v.s1, v.s2, v.s3, v.s4, v.s5, v.s6, v.s7, v.s8, v.s9, v.s10, v.s11, v.s12, v.s13, v.s14);
}

fn mixed(a: Slots, b: Slots, t: f32) -> Slots {
    return Slots(
        mix(a[0], b[0], t), mix(a[1], b[1], t), mix(a[2], b[2], t), mix(a[3], b[3], t), mix(a[4], b[4], t),
        mix(a[5], b[5], t), mix(a[6], b[6], t), mix(a[7], b[7], t), mix(a[8], b[8], t), mix(a[9], b[9], t),
        mix(a[10], b[10], t), mix(a[11], b[11], t), mix(a[12], b[12], t), mix(a[13], b[13], t),
        mix(a[14], b[14], t),
    );
}
