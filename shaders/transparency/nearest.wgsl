// Up to sixteen 64-bit keys in falling order, with zeros after them. Nothing here is indexed by a variable, so the
// keys stay in registers, and a software driver works on many pixels at once.

struct Four {
    high: vec4u,
    low: vec4u,
}

struct Sixteen {
    a: Four,
    b: Four,
    c: Four,
    d: Four,
}

fn is_before(key: vec2u, other: vec2u) -> bool {
    return (key.x > other.x) | ((key.x == other.x) & (key.y > other.y));
}

// `before` is the key that precedes these four.
fn four_with(four: Four, before: vec2u, key: vec2u) -> Four {
    let moves = (vec4u(key.x) > four.high) | ((vec4u(key.x) == four.high) & (vec4u(key.y) > four.low));
    let follows = vec4<bool>(is_before(key, before), moves.xyz);
    return Four(
        select(four.high, select(vec4u(key.x), vec4u(before.x, four.high.xyz), follows), moves),
        select(four.low, select(vec4u(key.y), vec4u(before.y, four.low.xyz), follows), moves),
    );
}

fn last_of(four: Four) -> vec2u {
    return vec2u(four.high.w, four.low.w);
}

fn with_key(keys: Sixteen, key: vec2u) -> Sixteen {
    return Sixteen(
        four_with(keys.a, vec2u(0xffffffffu), key), four_with(keys.b, last_of(keys.a), key),
        four_with(keys.c, last_of(keys.b), key), four_with(keys.d, last_of(keys.c), key),
    );
}

fn moved_up(four: Four, after: Four) -> Four {
    return Four(vec4u(four.high.yzw, after.high.x), vec4u(four.low.yzw, after.low.x));
}

fn without_first(keys: Sixteen) -> Sixteen {
    return Sixteen(moved_up(keys.a, keys.b), moved_up(keys.b, keys.c), moved_up(keys.c, keys.d), moved_up(keys.d, Four()));
}
