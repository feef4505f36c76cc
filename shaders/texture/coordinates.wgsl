// Texture coordinates: generation and the texture matrix. OpenGL 1.5, section 2.11.4.
// Constants that begin with UNIT_ have a component for each unit.

const GENERATE_OBJECT = 1;
const GENERATE_EYE = 2;
const GENERATE_SPHERE = 3;
const GENERATE_NORMAL = 4;
const GENERATE_REFLECTION = 5;

fn given_coordinate(attributes: Attributes, unit: i32) -> vec4f {
    let source = UNIT_ATTRIBUTE[unit];
    if source == 0 { return attributes.texcoord0; }
    if source == 1 { return attributes.texcoord1; }
    if source == 2 { return attributes.texcoord2; }
    if source == 3 { return attributes.texcoord3; }
    return uniforms.units[unit].coordinate;
}

fn texture_coordinate(vertex: Vertex, unit: i32) -> vec4f {
    var coordinate = given_coordinate(vertex.attributes, unit);
    if UNIT_GENERATORS[unit] != 0 {
        let modes = (vec4i(UNIT_GENERATORS[unit]) >> vec4u(0u, 3u, 6u, 9u)) & vec4i(7);
        let planes = uniforms.units[unit].planes;
        let reflected = reflect(unit_vector(vertex.eye_position.xyz), vertex.eye_normal);
        let on_sphere = unit_vector(reflected + vec3f(0.0, 0.0, 1.0)) * 0.5 + 0.5;
        coordinate = select(coordinate, vertex.attributes.position * planes, modes == vec4i(GENERATE_OBJECT));
        coordinate = select(coordinate, vertex.eye_position * planes, modes == vec4i(GENERATE_EYE));
        coordinate = select(coordinate, vec4f(on_sphere, 1.0), modes == vec4i(GENERATE_SPHERE));
        coordinate = select(coordinate, vec4f(vertex.eye_normal, 1.0), modes == vec4i(GENERATE_NORMAL));
        coordinate = select(coordinate, vec4f(reflected, 1.0), modes == vec4i(GENERATE_REFLECTION));
    }
    if has_bit(MATRIX_UNITS, unit) { coordinate = uniforms.units[unit].matrix * coordinate; }
    return coordinate;
}

fn put_texture_coordinates(vertex: Vertex) {
    put(SLOT_TEXTURE, texture_coordinate(vertex, 0));
    if UNIT_COUNT > 1 { put(SLOT_TEXTURE + 1, texture_coordinate(vertex, 1)); }
    if UNIT_COUNT > 2 { put(SLOT_TEXTURE + 2, texture_coordinate(vertex, 2)); }
    if UNIT_COUNT > 3 { put(SLOT_TEXTURE + 3, texture_coordinate(vertex, 3)); }
}

fn put_sprite_coordinates(coordinate: vec4f) {
    if has_bit(SPRITE_UNITS, 0) { put(SLOT_TEXTURE, coordinate); }
    if has_bit(SPRITE_UNITS, 1) { put(SLOT_TEXTURE + 1, coordinate); }
    if has_bit(SPRITE_UNITS, 2) { put(SLOT_TEXTURE + 2, coordinate); }
    if has_bit(SPRITE_UNITS, 3) { put(SLOT_TEXTURE + 3, coordinate); }
}
