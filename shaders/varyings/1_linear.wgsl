// For draws in which w is constant: it saves a software driver a division at each fragment.

alias Slots = array<vec4f, 1>;

struct Varyings {
    @builtin(position) @invariant position: vec4f,
    @location(0) @interpolate(linear) s0: vec4f,
}

fn pack(position: vec4f, s: Slots) -> Varyings {
    return Varyings(position, s[0]);
}

fn unpack(v: Varyings) -> Slots {
    return Slots(v.s0);
}

fn mixed(a: Slots, b: Slots, t: f32) -> Slots {
    return Slots(mix(a[0], b[0], t));
}
