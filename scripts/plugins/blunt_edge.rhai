name("blunt_edge");
summary("The specific force grows as the chip nears the edge's radius");
source("An example that comes with Cutforce");

parameter("k0", #{ unit: "N/mm²", range: [100, 10000], meaning: "Specific force of a thick chip" });
parameter("edge_radius", #{ unit: "mm", range: [0, 0.2], meaning: "Rounding of the edge" });
parameter("ratio", #{ range: [0, 3], default: 0.5, meaning: "Feed force over cutting force" });

fn forces() {
    let cutting = k0 * (1 + edge_radius / (h + edge_radius / 4)) * b * h;
    #{ cutting: cutting, feed: ratio * cutting }
}
