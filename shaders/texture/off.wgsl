fn put_texture_coordinates(vertex: Vertex) {}

fn put_sprite_coordinates(coordinate: vec4f) {}

fn apply_textures(fragment: ptr<function, Fragment>) {}
