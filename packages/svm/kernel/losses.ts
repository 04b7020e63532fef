// Each loss, its term in the dual objective, and the best step in one dual variable. A row has a margin m, a cost
// C = p / (λ n), and a dual variable α; the weights are Σ α y x.
import { exponential, logarithm } from "./functions";

export const HINGE: u32 = 0;
export const SQUARED_HINGE: u32 = 1;
export const LOGISTIC: u32 = 2;

const MOST_NEWTON_STEPS = 60;

export function lossAt(loss: u32, margin: f64): f64 {
  if (loss === LOGISTIC) return (margin < 0 ? -margin : 0) + logarithm(1 + exponential(-abs(margin)));
  const shortfall = margin < 1 ? 1 - margin : 0;
  return loss === HINGE ? shortfall : shortfall * shortfall;
}

function entropyTerm(share: f64): f64 {
  return share > 1e-300 ? -share * logarithm(share) : 0;
}

export function dualTerm(loss: u32, alpha: f64, cost: f64): f64 {
  if (loss === HINGE) return alpha;
  if (loss === SQUARED_HINGE) return alpha - (alpha * alpha) / (4 * cost);
  return cost * (entropyTerm(alpha / cost) + entropyTerm(1 - alpha / cost));
}

function sigmoid(x: f64): f64 {
  const small = exponential(-abs(x));
  return (x < 0 ? small : 1) / (1 + small);
}

/**
 * Solves t + rest + reach × sigmoid(t) = 0 for the log odds t of α / C. The left side is convex below 0 and concave
 * above, so Newton's steps cannot swing once they are kept to the root's side of 0.
 */
function bestShare(rest: f64, reach: f64, start: f64): f64 {
  const side: f64 = rest + reach / 2 > 0 ? -1 : 1;
  let odds = start;
  let share: f64 = 0;
  for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
    if (odds * side < 0) odds = 0;
    share = sigmoid(odds);
    const slope = share * (1 - share);
    const change = (odds + rest + reach * share) / (1 + reach * slope);
    if (abs(change) < 0.01) return share - slope * change;
    odds -= change;
  }
  return share;
}

/** `curvature` is the row's squared length, with its bias feature. */
export function bestAlpha(loss: u32, alpha: f64, cost: f64, margin: f64, curvature: f64): f64 {
  if (loss === LOGISTIC) return cost * bestShare(margin - curvature * alpha, curvature * cost, -margin);
  const damping = loss === HINGE ? 0 : 0.5 / cost;
  const best = alpha + (1 - margin - damping * alpha) / (curvature + damping);
  return best > 0 ? (loss === HINGE && best > cost ? cost : best) : 0;
}
