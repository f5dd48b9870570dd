name("orthogonal_database");
summary("An orthogonal cutting database, turned oblique; by default Ti6Al4V");
source("Budak, Altintas and Armarego's database for Ti6Al4V, as public programs quote it");

// The defaults are published, second-hand. The ranges are assumed.
parameter("shear_stress", #{ unit: "N/mm²", range: [10, 3000], default: 613, meaning: "On the shear plane" });
parameter("beta0", #{ unit: "°", range: [0, 45], default: 19.1, meaning: "Friction angle at zero rake" });
parameter("beta_rake", #{ range: [0, 0.5], default: 0.29, meaning: "Its rise per degree of rake" });
parameter("c0", #{ range: [1.5, 3], default: 1.755, meaning: "Chip ratio at h = 1 mm and zero rake" });
parameter("c0_rake", #{ range: [0, 0.04], default: 0.028, meaning: "Its fall per degree of rake" });
parameter("c1", #{ range: [0, 0.6], default: 0.331, meaning: "Exponent of the chip ratio at zero rake" });
parameter("c1_rake", #{ range: [0, 0.01], default: 0.0082, meaning: "Its fall per degree of rake" });
parameter("kte", #{ unit: "N/mm", range: [0, 500], default: 24, meaning: "Cutting force per edge width" });
parameter("kfe", #{ unit: "N/mm", range: [0, 500], default: 43, meaning: "Feed force per edge width" });

fn forces() {
    refuse_if((rake_deg < -30) | (rake_deg > 36), "the database is far from this rake; give the zone another law");
    let eta = inclination; // Stabler
    let ratio = (c0 - c0_rake * rake_deg) * h ** (c1 - c1_rake * rake_deg);
    let beta = atan(tan(radians(beta0 + beta_rake * rake_deg)) * cos(eta));
    let phi = atan2(ratio * cos(rake), 1 - ratio * sin(rake));
    let k = shear_stress / (sin(phi) * hypot(cos(phi + beta - rake), tan(eta) * sin(beta)));
    #{
        cutting: b * (k * (cos(beta - rake) + tan(inclination) * tan(eta) * sin(beta)) * h + kte),
        feed: b * (k * sin(beta - rake) / cos(inclination) * h + kfe),
        lateral: b * k * (cos(beta - rake) * tan(inclination) - tan(eta) * sin(beta)) * h,
        details: #{ shear_angle_deg: degrees(phi), chip_thickness_mm: h / ratio },
    }
}
