name("my_law");
summary("Kienzle's power law, corrected for rake");
source("Say here what users of this law should cite");

parameter("kc11", #{ unit: "N/mm²", range: [1, 1e5], meaning: "Specific cutting force at h = 1 mm" });
parameter("mc", #{ range: [0, 1], default: 0.2, meaning: "Its exponent" });
parameter("kf11", #{ unit: "N/mm²", range: [0, 1e5], meaning: "Specific feed force at h = 1 mm" });
parameter("mf", #{ range: [0, 1], default: 0.4, meaning: "Its exponent" });
parameter("kc_rake", #{ unit: "%/°", range: [0, 1], default: 1, meaning: "Fall of Fc per degree of rake" });

// Columns: h, b and radius in mm; rake, inclination and kappa in radians; rake_deg and
// inclination_deg in degrees; speed in m/min. The forces are in N.
fn forces() {
    let correction = 1 - kc_rake / 100 * rake_deg;
    #{
        cutting: kc11 * correction * b * h ** (1 - mc),
        feed: kf11 * b * h ** (1 - mf),
    }
}
