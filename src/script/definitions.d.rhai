/// The functions that Cutforce adds to Rhai.
module static;

/// A model from a bundled name, a path or a map.
fn model(source: ?) -> Model;
/// A copy with overrides, such as `#{ "process.feed": 0.1 }`.
fn variant(model: Model, overrides: Map) -> Model;
/// The fields of `simulate --json`. Options: `hole`, `frame`, `transient`.
fn simulate(model: Model, options: Map) -> Map;
/// The loads against time. Options: `hole`, `frame`, `every` ("step" or "revolution"), `transient`.
fn series(model: Model, options: Map) -> Table;
/// The distribution along the edge.
fn edge(model: Model) -> Table;
/// The chip of one tooth. Options: `tooth`, `angle` in degrees.
fn chip_section(model: Model, options: Map) -> Table;
/// Runs a grid (a map of lists), listed cases (a list of maps) or a table's rows.
fn sweep(model: Model, over: ?) -> Table;
/// Options: `minimize` or `maximize`, `over`, `at_most`, `at_least`.
fn optimize(model: Model, options: Map) -> Map;
/// The fastest few stages of feed within limits: the fields of `plan --json`, `table` and `model`. Options: `at_most`.
fn plan(model: Model, options: Map) -> Map;
/// Options: `vary`, `fit`, `outputs`, `over`, `samples`, `seed`.
fn uncertainty(model: Model, options: Map) -> Map;

/// Where chatter starts, at each speed. Options: `speeds`, `limit`.
fn lobes(model: Model, options: Map) -> Table;
/// The fields of `modes --json`, `table`, `curves` and `listed`. Options: `from`, `to`, `modes`, `unit`, `sheet`, `direction`.
fn modes(file_or_table: ?, options: Map) -> Map;

/// Fits parameters to a file or a table of tests. Options: `loss`, `channels` and those of `measure`.
fn calibrate(model: Model, tests: ?, paths: Array, options: Map) -> Map;
/// Predicted beside measured, for a table or a recording. Options: `channels` and those of `measure`.
fn compare(model: Model, tests: ?, options: Map) -> Table;
/// The fields of `measure --json`. Options: `from`, `to`, `no_drift`, `low_pass`, `rate`, `sheet`, `ignore`.
fn measure(file_or_table: ?, options: Map) -> Map;
/// A recording's corrected samples. Options: those of `measure`.
fn recording(file_or_table: ?, options: Map) -> Table;
/// The `slope` and `intercept` of the line through points.
fn fit_line(x: Column, y: Column) -> Map;

/// Heads the output and the report.
fn title(text: String);
/// Prints a table, saves it as NAME.csv, and has it snapshotted.
fn table(name: String, rows: ?);
/// Saves NAME.svg. Of a table: `x`, `y`, `by`, `z`, `points`, `marks`, `to_scale`. Of a model: `view`,
/// `frame`, `tooth`, `angle`, `transient`. Of both: `title`, `x_label`, `y_label`, `png`, `at_most`.
fn plot(name: String, subject: ?, options: Map);
/// Saves a model as NAME.yaml.
fn save(name: String, model: Model);
/// Saves a model's law as the material NAME.yaml.
fn save_material(name: String, model: Model);
/// The grades of the library, or all its materials that a word or a group's letter finds.
fn materials(word: String) -> Table;
/// Fails unless a number, or all of a column, is near a value. The label may be left out.
fn expect(label: String, value: ?, expected: f64, tolerance: ?);
/// Fails unless it lies in `[least, greatest]`.
fn expect(label: String, value: ?, range: Array);
/// The share by which the tables from here on may differ from their snapshots.
fn tolerance(share: ?);

/// A table from a map of columns or a list of rows.
fn to_table(rows: ?) -> Table;
/// A table from a CSV file or a workbook. Options: `sheet`.
fn read_table(file: String, options: Map) -> Table;
/// These columns, in this order.
fn pick(table: Table, names: Array) -> Table;
/// The rows where a condition holds.
fn filter(table: Table, condition: Mask) -> Table;
/// The rows in the rising order of a column.
fn sort_by(table: Table, name: String) -> Table;
/// The names of the columns.
fn columns(table: Table) -> Array;

/// Evenly spaced numbers, with both ends.
fn linspace(first: f64, last: f64, count: i64) -> Column;
/// A column from a list of numbers.
fn column(numbers: Array) -> Column;
/// Seeded random numbers with mean 0 and standard deviation 1.
fn normal(count: i64, seed: i64) -> Column;
/// `a` where the condition holds, and else `b`.
fn select(condition: Mask, a: ?, b: ?) -> Column;
/// The value below which a share of the entries lies.
fn quantile(values: Column, share: f64) -> f64;
fn sum(values: Column) -> f64;
fn mean(values: Column) -> f64;
fn median(values: Column) -> f64;
fn min(values: Column) -> f64;
fn max(values: Column) -> f64;
/// The sample's standard deviation.
fn std(values: Column) -> f64;
/// The root mean square.
fn rms(values: Column) -> f64;
/// The row of the least entry.
fn argmin(values: Column) -> i64;
/// The row of the greatest entry.
fn argmax(values: Column) -> i64;
fn any(condition: Mask) -> bool;
fn all(condition: Mask) -> bool;
fn count(condition: Mask) -> i64;

/// These take numbers or columns, as Rhai's own `sqrt`, `exp`, `ln`, `sin` and the rest do here.
fn radians(degrees: ?) -> ?;
fn degrees(radians: ?) -> ?;
fn log10(x: ?) -> ?;
fn cbrt(x: ?) -> ?;
fn ceil(x: ?) -> ?;
fn pow(x: ?, exponent: ?) -> ?;
fn atan2(y: ?, x: ?) -> ?;
fn clamp(x: ?, least: ?, greatest: ?) -> ?;
