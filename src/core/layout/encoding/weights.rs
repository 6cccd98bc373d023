//! Skin weights that sum to one.

use crate::error::Result;
use crate::format::Kind;
use crate::format::codec::{TOLERANCE, limit};
use crate::layout::Attribute;

pub fn encode(attribute: &Attribute, values: &mut [f64]) -> Result {
    rescale(attribute, values)?;
    snap_to_codes(attribute, values);
    Ok(())
}

/// Scales each row to a sum of 1.
pub fn rescale(attribute: &Attribute, values: &mut [f64]) -> Result {
    for (row, weights) in values.chunks_mut(attribute.width().max(1)).enumerate() {
        let mut sum = 0.0;
        for weight in weights.iter_mut() {
            // Rounding first gives JSON numbers and a Float32Array of them the same codes.
            let single = *weight as f32;
            if !(attribute.clamp || single >= -TOLERANCE && single.is_finite()) {
                let error = error!(
                    OutOfRange,
                    "% is not a weight. sumToOne needs finite numbers from 0 up, or clamp: true.", *weight
                );
                return Err(error.in_row(row));
            }
            *weight = if single > 0.0 { limit(single.into(), 0.0, f32::MAX.into()) } else { 0.0 };
            sum += *weight;
        }
        if sum == 0.0 {
            if !attribute.clamp {
                let error = error!(
                    OutOfRange,
                    "the weights are all 0 and cannot sum to one. With clamp: true the first is 1."
                );
                return Err(error.in_row(row));
            }
            (weights[0], sum) = (1.0, 1.0);
        }
        for weight in weights {
            *weight /= sum;
        }
    }
    Ok(())
}

/// Moves rescaled weights onto codes that sum to exactly the largest code.
///
/// Each weight is rounded down, and the codes left over go to the largest remainders. So the
/// error stays under one step, and a weight of 0 stays 0.
fn snap_to_codes(attribute: &Attribute, values: &mut [f64]) {
    if attribute.format.kind() != Kind::Unorm {
        return;
    }
    let total = attribute.format.component(0).largest_code();
    for weights in values.chunks_mut(attribute.width().max(1)) {
        let mut remainders = [-1.0; 16];
        let mut left_over = total;
        for (weight, remainder) in weights.iter_mut().zip(&mut remainders) {
            let exact = *weight * total;
            *weight = exact.floor();
            *remainder = exact - *weight;
            left_over -= *weight;
        }
        for _ in 0..left_over as u32 {
            let larger = |best: usize, next| match remainders[next] > remainders[best] {
                true => next,
                false => best,
            };
            let largest = (1..weights.len()).fold(0, larger);
            weights[largest] += 1.0;
            remainders[largest] = -1.0;
        }
        for weight in weights {
            *weight /= total;
        }
    }
}
