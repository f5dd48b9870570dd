name: Rey's tool 2 in Ti6Al4V, from an orthogonal database
base: orbital-rey-2
tool: {helix_angle: 30, rake: 5}  # assumed
law: {type: orthogonal_database}
