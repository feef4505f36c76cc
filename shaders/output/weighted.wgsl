// Weighted blended transparency (McGuire and Bavoil, 2013). Both attachments are summed.

struct Sums {
    @location(0) color: vec4f,  // premultiplied and weighted
    @location(1) thickness: vec4f,  // minus the logarithm of what shows through
}

// A half float stops growing at 4,096 times what is added to it, so sums of these weights cannot overflow.
const NEAREST_WEIGHT = 8.0;
const HALVINGS = 10.0;
const SOLID = 0.9999;

// From 0 at the near plane to 1 at the far one. In perspective it follows the logarithm of the distance, so that
// neither the scene's units nor a distant far plane crowd everything at one end.
fn remoteness(window_depth: f32) -> f32 {
    let depth = saturate(select(window_depth, 1.0 - window_depth, GREATER_IS_NEARER));
    let rows = transpose(uniforms.projection);
    let z = length(rows[2].xyz);
    let w = length(rows[3].xyz);
    let near_over_far = clamp(abs(z - w) / max(z + w, 1e-30), 1e-6, 0.9);
    return saturate(log2(max(1.0 - depth * (1.0 - near_over_far), near_over_far)) / log2(near_over_far));
}

@fragment
fn fragment_main(varyings: Varyings, @builtin(front_facing) front_facing: bool) -> Sums {
    let fragment = shade(varyings, front_facing);
    discard_unless(fragment.kept);
    let color = saturate(fragment.color);
    let weight = NEAREST_WEIGHT * exp2(-HALVINGS * remoteness(fragment.depth));
    return Sums(vec4f(color.rgb, 1.0) * color.a * weight, vec4f(-log(1.0 - min(color.a, SOLID))));
}
