// Does for each triangle what a vertex shader and the rasteriser's set-up would, and marks the tiles that it reaches.
// Every w is 1.

// In storage, since lavapipe 22.3 crashes when a branch depends on a shader's fourth uniform buffer.
@group(3) @binding(0) var<storage, read> given: Job;
@group(3) @binding(1) var<storage, read_write> marks: array<atomic<u32>>;
@group(3) @binding(2) var<storage, read_write> layers: array<Layer>;

struct Corner {
    place: vec2i,  // in 256ths of a pixel, from the centre of the first
    color: vec4f,
}

fn corner(primitive: vec4u, index: u32, instance: u32) -> Corner {
    let vertex = fetch_vertex(index, instance);
    put_varyings(vertex, coloring_vertex(primitive, vertex, instance), false);
    let clip = finish_vertex(vertex.clip_position).position;
    let window = clip.xy * given.viewport_half * vec2f(1.0, -1.0) + given.viewport_middle;
    return Corner(vec2i(round((window - 0.5) * 256.0)), take(SLOT_COLOR) * 255.0);
}

// A pixel's centre that is on an edge belongs to the triangle to its right, or else to the one above it.
// Products may wrap, since the sums fit at every pixel near the triangle.
fn edge_functions(x: vec3i, y: vec3i, sense: i32) -> array<vec3i, 3> {
    let along_x = (y - y.yzx) * sense;
    let along_y = (x.yzx - x) * sense;
    let owns = (along_x > vec3i()) | ((along_x == vec3i()) & (along_y > vec3i()));
    let fractions = vec3i(owns) - 1 - along_x * (x & vec3i(255)) - along_y * (y & vec3i(255));
    let origin = (fractions >> vec3u(8u)) - along_x * (x >> vec3u(8u)) - along_y * (y >> vec3u(8u));
    return array(origin, along_x, along_y);
}

// An invocation for each triangle and each row of tiles.
@compute @workgroup_size(32)
fn set_up(@builtin(global_invocation_id) id: vec3u) {
    let job = given;
    let nth = job.first_layer + min(id.x, job.layers - 1u);
    let primitive = primitives[job.first_primitive + nth % job.primitives];
    let instance = job.first_instance + nth / job.primitives;
    let a = corner(primitive, primitive.x, instance);
    let b = corner(primitive, primitive.y, instance);
    let c = corner(primitive, primitive.z, instance);

    // The product wraps for a large triangle, and floats lose the sign of a sliver's.
    let ab = b.place - a.place;
    let ac = c.place - a.place;
    let rough = f32(ab.x) * f32(ac.y) - f32(ab.y) * f32(ac.x);
    let area = select(f32(ab.x * ac.y - ab.y * ac.x), rough, abs(rough) > 1e9);
    let sense = i32(sign(area));
    let edges = edge_functions(vec3i(a.place.x, b.place.x, c.place.x), vec3i(a.place.y, b.place.y, c.place.y), sense);
    if id.x >= job.layers || sense == 0 || sense == job.culled_sign { return; }

    if id.y == 0u {
        let start = vec2f(a.place) / 256.0;
        let to_b = vec2f(vec2i(ac.y, -ac.x)) * 256.0 / area;
        let to_c = vec2f(vec2i(-ab.y, ab.x)) * 256.0 / area;
        let shares = mat3x2f(-vec2f(dot(to_b, start), dot(to_c, start)), vec2f(to_b.x, to_c.x), vec2f(to_b.y, to_c.y));
        var colors = mat2x4f(b.color - a.color, c.color - a.color) * shares;
        colors[0] += a.color;
        layers[id.x] = Layer(edges, colors);
    }

    let least = max((min(a.place, min(b.place, c.place)) + 255) >> vec2u(8u), job.low);
    let most = min(max(a.place, max(b.place, c.place)) >> vec2u(8u), job.high - 1);
    let bottom = job.low.y + i32(id.y) * TILE;
    if any(least > most) || bottom > most.y || bottom + TILE <= least.y { return; }
    let best_in_tile = edges[0] + edges[2] * bottom + (max(edges[1], vec3i()) + max(edges[2], vec3i())) * (TILE - 1);
    for (var column = (least.x - job.low.x) / TILE; column <= (most.x - job.low.x) / TILE; column++) {
        if all(best_in_tile + edges[1] * (job.low.x + column * TILE) >= vec3i()) {
            atomicOr(&marks[first_word(vec2i(column, i32(id.y)), job) + id.x / 32u], 1u << (id.x % 32u));
        }
    }
}
