//! One channel of force in each binary format, written from the formats' specifications.

use std::io::Write;

pub const RATE: f64 = 1000.0;

fn doubles(values: &[f64]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

fn words(values: &[usize]) -> Vec<u8> {
    values.iter().flat_map(|&value| (value as u32).to_le_bytes()).collect()
}

fn element(kind: usize, data: &[u8]) -> Vec<u8> {
    [&words(&[kind, data.len()]), data, &vec![0; data.len().wrapping_neg() % 8]].concat()
}

/// A variable of a MAT 5 file: its class, its rows and columns, its name and its content.
fn variable(class: usize, shape: [usize; 2], name: &str, content: &[u8]) -> Vec<u8> {
    let head =
        [element(6, &words(&[class, 0])), element(5, &words(&shape)), element(1, name.as_bytes())];
    element(14, &[&head.concat(), content].concat())
}

pub fn mat_column(name: &str, values: &[f64]) -> Vec<u8> {
    variable(6, [values.len(), 1], name, &element(9, &doubles(values)))
}

pub fn mat_text(name: &str, text: &str) -> Vec<u8> {
    let letters: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    variable(4, [1, letters.len() / 2], name, &element(4, &letters))
}

/// A struct with one column in each field.
pub fn mat_struct(name: &str, fields: &[(&str, &[f64])]) -> Vec<u8> {
    let names: String = fields.iter().map(|(name, _)| format!("{name:\0<32}")).collect();
    let mut content = [words(&[4 << 16 | 5, 32]), element(1, names.as_bytes())].concat();
    content.extend(fields.iter().flat_map(|(_, values)| mat_column("", values)));
    variable(2, [1, 1], name, &content)
}

pub fn mat_file(variables: &[Vec<u8>]) -> Vec<u8> {
    [format!("{:124}\0\x01IM", "MATLAB 5.0 MAT-file").into(), variables.concat()].concat()
}

fn mat(values: &[f64], pack: fn(Vec<u8>) -> Vec<u8>) -> Vec<u8> {
    mat_file(&[pack(mat_column("Fz", values)), pack(mat_column("fs", &[RATE]))])
}

fn mat5(values: &[f64]) -> Vec<u8> {
    mat(values, |plain| plain)
}

fn mat7(values: &[f64]) -> Vec<u8> {
    mat(values, |plain| {
        let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
        packer.write_all(&plain).unwrap();
        let packed = packer.finish().unwrap();
        [words(&[15, packed.len()]), packed].concat()
    })
}

fn mat73(values: &[f64]) -> Vec<u8> {
    let (mut file, count) = (hdf5_pure::FileBuilder::new(), values.len() as u64);
    file.with_userblock(512);
    file.create_dataset("Fz")
        .with_f64_data(values)
        .with_shape(&[1, count])
        .with_chunks(&[1, count / 4])
        .with_deflate(1);
    file.create_dataset("fs").with_f64_data(&[RATE]).with_shape(&[1, 1]);
    file.finish().unwrap()
}

fn tdms(values: &[f64]) -> Vec<u8> {
    tdms_in(values, "N", (1.0 / RATE, "s"))
}

/// The raw numbers need their scale: 4 of `unit` for each, less 10.
pub fn tdms_in(values: &[f64], unit: &str, (step, step_unit): (f64, &str)) -> Vec<u8> {
    let text = |text: &str| [words(&[text.len()]), text.into()].concat();
    let word = |key: &str, value: &str| [text(key), words(&[0x20]), text(value)].concat();
    let real = |key: &str, value: f64| [text(key), words(&[10]), doubles(&[value])].concat();
    let about = [
        words(&[1]),
        text("/'run'/'Fz'"),
        words(&[20, 10, 1, values.len(), 0, 7]),
        real("wf_increment", step),
        word("wf_xunit_string", step_unit),
        word("unit_string", unit),
        real("NI_Number_Of_Scales", 1.0),
        word("NI_Scale[0]_Scale_Type", "Linear"),
        real("NI_Scale[0]_Linear_Slope", 4.0),
        real("NI_Scale[0]_Linear_Y_Intercept", -10.0),
    ]
    .concat();
    let raw = doubles(&values.iter().map(|value| (value + 10.0) / 4.0).collect::<Vec<_>>());
    [b"TDSm".into(), words(&[0b1110, 4713, about.len() + raw.len(), 0, about.len(), 0]), about, raw]
        .concat()
}

fn uff(first: &str, count: usize, unit: &str, step: (f64, &str), data: Vec<u8>) -> Vec<u8> {
    let axis = |kind: u32, label: &str, unit: &str| {
        format!("{kind:10}    0    0    0 {label:20} {unit:20}\n")
    };
    let header = format!(
        "    -1\n{first}\nFz\nNONE\nNONE\nNONE\nNONE\n    1         0    0         0 NONE               1   3 NONE               1   3\n{:10}{count:10}{:10}{:13.5e}{:13.5e}{:13.5e}\n",
        4, 1, 0.0, step.0, 0.0
    );
    let axes = [
        axis(17, "Time", step.1),
        axis(13, "Force", unit),
        axis(0, "NONE", "NONE"),
        axis(0, "NONE", "NONE"),
    ]
    .concat();
    [(header + axes.as_str()).into(), data, b"    -1\n".into()].concat()
}

fn uff_text(values: &[f64]) -> Vec<u8> {
    uff_in(values, "N", (1.0 / RATE, "s"))
}

pub fn uff_in(values: &[f64], unit: &str, step: (f64, &str)) -> Vec<u8> {
    let line = |four: &[f64]| {
        four.iter().map(|value| format!("{value:20.12e}")).collect::<String>() + "\n"
    };
    uff("    58", values.len(), unit, step, values.chunks(4).map(line).collect::<String>().into())
}

fn uff_binary(values: &[f64]) -> Vec<u8> {
    let first = format!(
        "    58b     1     2          11{:12}     0     0           0           0",
        8 * values.len()
    );
    uff(&first, values.len(), "N", (1.0 / RATE, "s"), doubles(values))
}

fn xlsx(values: &[f64]) -> Vec<u8> {
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet().write_row(0, 0, ["Time [s]", "Fz [N]"]).unwrap();
    for (row, &value) in (0..).zip(values) {
        sheet.write_row(row + 1, 0, [f64::from(row) / RATE, value]).unwrap();
    }
    book.save_to_buffer().unwrap()
}

pub fn csv(values: &[f64]) -> Vec<u8> {
    let rows = (0..).zip(values).map(|(row, value)| format!("{},{value}\n", f64::from(row) / RATE));
    format!("Time [s],Fz [N]\n{}", rows.collect::<String>()).into()
}

pub type Writer = fn(&[f64]) -> Vec<u8>;

/// Each with the name of its file.
pub const FORMATS: [(&str, Writer); 7] = [
    ("five.mat", mat5),
    ("seven.mat", mat7),
    ("hdf.mat", mat73),
    ("r.tdms", tdms),
    ("text.uff", uff_text),
    ("binary.unv", uff_binary),
    ("r.xlsx", xlsx),
];
