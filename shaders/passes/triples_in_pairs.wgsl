// A mesh's positions and triangles for thinning.wgsl. Each has four words, of which three are used, 2048 to a row.
// llvmpipe reads a storage texture several times as fast as a buffer, and this format the fastest.

@group(0) @binding(1) var positions: texture_storage_2d<rg32uint, read>;
@group(0) @binding(2) var triangles: texture_storage_2d<rg32uint, read>;

fn position_words(nth: u32) -> vec3u {
    let at = vec2u((nth & 2047u) * 2u, nth >> 11u);
    return vec3u(textureLoad(positions, at).xy, textureLoad(positions, at + vec2u(1u, 0u)).x);
}

fn triangle_words(nth: u32) -> vec3u {
    let at = vec2u((nth & 2047u) * 2u, nth >> 11u);
    return vec3u(textureLoad(triangles, at).xy, textureLoad(triangles, at + vec2u(1u, 0u)).x);
}
