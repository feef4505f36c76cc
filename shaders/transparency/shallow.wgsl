// The usual pixel: up to SHALLOW_LAYERS layers (8, 16 or 32), no two at one depth. Its list is read once, and sorted in
// registers. Nothing here is indexed by a variable, so a software driver works on many pixels at once.

// Four neighbours in a list that is in falling order of `near`, and has zeros at its end.
struct Layers {
    near: vec4u,
    paint: vec4u,
}

// `before` is the four that precede these.
fn layers_with(layers: Layers, before: Layers, node: vec2u) -> Layers {
    let earlier = vec4u(before.near.w, layers.near.xyz);
    let paint = select(vec4u(node.y), vec4u(before.paint.w, layers.paint.xyz), earlier < vec4u(node.x));
    return Layers(max(layers.near, min(earlier, vec4u(node.x))), select(layers.paint, paint, layers.near < vec4u(node.x)));
}

fn has_tie(layers: Layers, before: Layers) -> bool {
    let earlier = vec4u(before.near.w, layers.near.xyz);
    return any(((earlier ^ layers.near) < vec4u(256u)) & ((layers.near | layers.paint) != vec4u()));
}

fn blend_layers(sum: Sum, layers: Layers) -> Sum {
    let two = blended(blended(sum, layers.near.x, layers.paint.x), layers.near.y, layers.paint.y);
    return blended(blended(two, layers.near.z, layers.paint.z), layers.near.w, layers.paint.w);
}

// Pixels that run together lie in a block, not a row: their lists are alike in length, and near in memory.
@compute @workgroup_size(64)
fn blend_shallow(@builtin(workgroup_id) block: vec3u, @builtin(local_invocation_index) n: u32) {
    let at = resolving.first + 8u * block.xy + vec2u((n & 3u) | ((n >> 5u) << 2u), (n >> 2u) & 7u);
    if any(at >= resolving.end) { return; }
    let pixel = at.y * resolving.stride + at.x;
    let start = Layers(vec4u(0xffffffffu), vec4u());
    var a = Layers(); var b = Layers(); var c = Layers(); var d = Layers();
    var e = Layers(); var f = Layers(); var g = Layers(); var h = Layers();
    var index = heads[pixel];
    var count = 0;
    // Node 0 is all zeros, and so changes nothing.
    loop {
        let node = vec2u(nodes[index].near, nodes[index].paint);
        index = nodes[index].next_run & LINK;
        if SHALLOW_LAYERS > 16 {
            h = layers_with(h, g, node);
            g = layers_with(g, f, node);
            f = layers_with(f, e, node);
            e = layers_with(e, d, node);
        }
        if SHALLOW_LAYERS > 8 {
            d = layers_with(d, c, node);
            c = layers_with(c, b, node);
        }
        b = layers_with(b, a, node);
        a = layers_with(a, start, node);
        count++;
        continuing { break if index == 0u || count == SHALLOW_LAYERS; }
    }
    var is_tied = has_tie(a, start) | has_tie(b, a);
    var sum = blend_layers(blend_layers(Sum(vec3f(), 1.0), a), b);
    if SHALLOW_LAYERS > 8 {
        is_tied |= has_tie(c, b) | has_tie(d, c);
        sum = blend_layers(blend_layers(sum, c), d);
    }
    if SHALLOW_LAYERS > 16 {
        is_tied |= has_tie(e, d) | has_tie(f, e) | has_tie(g, f) | has_tie(h, g);
        sum = blend_layers(blend_layers(blend_layers(blend_layers(sum, e), f), g), h);
    }
    if index != 0u || is_tied {
        let place = atomicAdd(&progress.deep, 1u);
        deep_pixels[place] = pixel;
        atomicMax(&progress.deep_workgroups, place / DEEP_AT_ONCE + 1u);
        return;
    }
    finish(at, sum);
}
