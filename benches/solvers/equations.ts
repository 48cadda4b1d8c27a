// The benchmark's models as a JavaScript programmer would write them for `dopri`.

type Rates = (t: number, y: number[], rates: number[]) => void;

const AGES = 25;

export const EQUATIONS: Record<string, (values: Record<string, number>) => Rates> = {
  sir:
    ({ beta, gamma }) =>
    (_, y, rates) => {
      const infections = beta * y[0] * y[1];
      rates[0] = -infections;
      rates[1] = infections - gamma * y[1];
      rates[2] = gamma * y[1];
    },
  "rsv-superspreading":
    ({ b, mu, beta, eta, p, r_1, r_2, N }) =>
    (_, y, rates) => {
      const infections = beta * y[0] * (y[2] + y[3]);
      const onsets = y[1] / eta;
      rates[0] = b * N - infections - mu * y[0];
      rates[1] = infections - onsets - mu * y[1];
      rates[2] = p * onsets - (r_1 + mu) * y[2];
      rates[3] = (1 - p) * onsets - (r_2 + mu) * y[3];
      rates[4] = r_1 * y[2] + r_2 * y[3] - mu * y[4];
    },
  "siqrs-bilinear":
    ({ Lambda, d, gamma, xi, delta, epsilon, alpha_1, alpha_2, b_0, b_1, phi }) =>
    (t, y, rates) => {
      const infections = b_0 * (1 + b_1 * Math.cos(2 * Math.PI * t + phi)) * y[0] * y[1];
      rates[0] = Lambda - infections - d * y[0] + xi * y[3];
      rates[1] = infections - (gamma + delta + d + alpha_1) * y[1];
      rates[2] = delta * y[1] - (epsilon + d + alpha_2) * y[2];
      rates[3] = gamma * y[1] + epsilon * y[2] - (d + xi) * y[3];
    },
  "sir-information":
    ({ mu, nu, phi_0, epsilon_1, d, h, a, w, beta_0, beta_1 }) =>
    (t, y, rates) => {
      const response = h === 1 ? d * y[2] : (d * y[2]) ** h;
      const season = beta_1 === 0 ? 0 : beta_1 * Math.cos(2 * Math.PI * t);
      const coverage = ((1 - phi_0 - epsilon_1) * response) / (response + 1);
      const infections = beta_0 * (1 + season) * y[0] * y[1];
      rates[0] = mu * (1 - phi_0) - mu * coverage - infections - mu * y[0];
      rates[1] = infections - (nu + mu) * y[1];
      rates[2] = a * w * y[1] - a * y[2];
    },
  "dengue-bello":
    ({ b, delta, gamma_m, mu_a, mu_m, f, C, mu_h, beta_h, beta_m, theta_m, theta_h, gamma_h, H }) =>
    (_, y, rates) => {
      const mosquitoes = y[1] + y[2] + y[3];
      const bitten = ((b * beta_m * y[6]) / H) * y[1];
      const infections = ((b * beta_h * y[3]) / mosquitoes) * y[4];
      rates[0] = delta * (1 - y[0] / C) * mosquitoes - (gamma_m + mu_a) * y[0];
      rates[1] = f * gamma_m * y[0] - bitten - mu_m * y[1];
      rates[2] = bitten - (theta_m + mu_m) * y[2];
      rates[3] = theta_m * y[2] - mu_m * y[3];
      rates[4] = mu_h * H - infections - mu_h * y[4];
      rates[5] = infections - (theta_h + mu_h) * y[5];
      rates[6] = theta_h * y[5] - (gamma_h + mu_h) * y[6];
      rates[7] = gamma_h * y[6] - mu_h * y[7];
    },
  ages: ({ beta, sigma, gamma, omega }) => {
    const contacts = Float64Array.from(
      { length: AGES * AGES },
      (_, index) => 1 / (1 + Math.abs(Math.floor(index / AGES) - (index % AGES))),
    );
    return (_, y, rates) => {
      for (let age = 0; age < AGES; age += 1) {
        let met = 0;
        for (let other = 0; other < AGES; other += 1) met += contacts[age * AGES + other] * y[4 * other + 2];
        const first = 4 * age;
        const infections = beta * y[first] * met;
        rates[first] = omega * y[first + 3] - infections;
        rates[first + 1] = infections - sigma * y[first + 1];
        rates[first + 2] = sigma * y[first + 1] - gamma * y[first + 2];
        rates[first + 3] = gamma * y[first + 2] - omega * y[first + 3];
      }
    };
  },
};

/** A SEIRS epidemic in age groups that all meet, with four states in each. */
export function agesText(groups: number = AGES): string {
  const ages = Array.from({ length: groups }, (_, age) => age);
  const group = (age: number): string[] => [
    `S_${age}' = omega*R_${age} - beta*S_${age}*met_${age}`,
    `E_${age}' = beta*S_${age}*met_${age} - sigma*E_${age}`,
    `I_${age}' = sigma*E_${age} - gamma*I_${age}`,
    `R_${age}' = gamma*I_${age} - omega*R_${age}`,
    `met_${age} = ${ages.map((other) => `${1 / (1 + Math.abs(age - other))}*I_${other}`).join(" + ")}`,
    `S_${age}(0) = ${12000 - 200 * age}`,
    `I_${age}(0) = ${age === 0 ? 10 : 0.1}`,
  ];
  const head = ["time: 0 .. 730 days", "beta = 0.00001", "sigma = 0.25", "gamma = 0.2", "omega = 0.005"];
  return [...head, ...ages.flatMap(group)].join("\n");
}
