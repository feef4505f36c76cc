// A depth that, written again, gives the value that the buffer holds. llvmpipe reads 24 bits with a rounded
// reciprocal, which puts many depths one step too far.
fn as_stored(depth: f32) -> f32 {
    let too_far = DEPTHS_READ_TOO_FAR && round(depth * 16777215.0) * 0x1.000002p-24 > depth;
    return select(depth, bitcast<f32>(bitcast<u32>(depth) - 1u), too_far);
}
