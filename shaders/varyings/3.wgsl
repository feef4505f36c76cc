alias Slots = array<vec4f, 3>;

struct Varyings {
    @builtin(position) @invariant position: vec4f,
    @location(0) s0: vec4f,
    @location(1) s1: vec4f,
    @location(2) s2: vec4f,
}

fn pack(position: vec4f, s: Slots) -> Varyings {
    return Varyings(position, s[0], s[1], s[2]);
}

fn unpack(v: Varyings) -> Slots {
    return Slots(v.s0, v.s1, v.s2);
}

fn mixed(a: Slots, b: Slots, t: f32) -> Slots {
    return Slots(mix(a[0], b[0], t), mix(a[1], b[1], t), mix(a[2], b[2], t));
}
