alias Slots = array<vec4f, 8>;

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
}

fn pack(position: vec4f, s: Slots) -> Varyings {
    return Varyings(position, s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7]);
}

fn unpack(v: Varyings) -> Slots {
    return Slots(v.s0, v.s1, v.s2, v.s3, v.s4, v.s5, v.s6, v.s7);
}

fn mixed(a: Slots, b: Slots, t: f32) -> Slots {
    return Slots(
        mix(a[0], b[0], t), mix(a[1], b[1], t), mix(a[2], b[2], t), mix(a[3], b[3], t), mix(a[4], b[4], t),
        mix(a[5], b[5], t), mix(a[6], b[6], t), mix(a[7], b[7], t),
    );
}
