// As triples_in_pairs.wgsl, in the one format that every backend can read. OpenGL lacks the other.

@group(0) @binding(1) var positions: texture_storage_2d<r32uint, read>;
@group(0) @binding(2) var triangles: texture_storage_2d<r32uint, read>;

fn word_at(nth: u32, word: u32) -> vec2u {
    return vec2u((nth & 2047u) * 4u + word, nth >> 11u);
}

fn position_words(nth: u32) -> vec3u {
    return vec3u(
        textureLoad(positions, word_at(nth, 0u)).x,
        textureLoad(positions, word_at(nth, 1u)).x,
        textureLoad(positions, word_at(nth, 2u)).x,
    );
}

fn triangle_words(nth: u32) -> vec3u {
    return vec3u(
        textureLoad(triangles, word_at(nth, 0u)).x,
        textureLoad(triangles, word_at(nth, 1u)).x,
        textureLoad(triangles, word_at(nth, 2u)).x,
    );
}
