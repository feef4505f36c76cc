// Weighted blended transparency (McGuire and Bavoil, 2013). Both attachments are summed.

struct Sums {
    @location(0) color: vec4f,  // premultiplied and weighted
    @location(1) thickness: vec4f,  // minus the logarithm of what shows through
}

// A half float stops growing at 4,096 times what is added to it, so sums of these weights cannot overflow.
const NEAREST_WEIGHT = 8.0;
const SOLID = 0.9999;

// The weight falls with the square of the distance, but halves 5 to 10 times from the near plane to the far one:
// less would ignore depth in a parallel or tightly fitted view, and more would not fit a half float.
// Only ratios of distances count, so the scene's units do not.
fn weight_at(window_depth: f32) -> f32 {
    let depth = saturate(select(window_depth, 1.0 - window_depth, GREATER_IS_NEARER));
    let rows = transpose(uniforms.projection);
    let z = length(rows[2].xyz);
    let w = length(rows[3].xyz);
    let near_over_far = clamp(abs(z - w) / max(z + w, 1e-30), 1e-6, 0.9);
    let near_over_distance = max(1.0 - depth * (1.0 - near_over_far), near_over_far);
    let halvings = clamp(-2.0 * log2(near_over_far), 5.0, 10.0);
    return NEAREST_WEIGHT * exp2(-halvings * log2(near_over_distance) / log2(near_over_far));
}

@fragment
fn fragment_main(varyings: Varyings, @builtin(front_facing) front_facing: bool) -> Sums {
    let fragment = shade(varyings, front_facing);
    discard_unless(fragment.kept);
    let color = saturate(fragment.color);
    let weight = weight_at(fragment.depth);
    return Sums(vec4f(color.rgb, 1.0) * color.a * weight, vec4f(-log(1.0 - min(color.a, SOLID))));
}
