//! The many ways of writing one grade's name. A word around the name narrows the search.

/// What a word before or after a grade's name says about the grade.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Says {
    /// It only names a standard that covers every metal.
    Nothing,
    /// The grade's kind holds one of these words.
    Kind(&'static [&'static str]),
    /// The rest is a number, written as the grade's own is: `alloy 188` is not 18-8.
    OwnNumber,
}

const STEEL: Says = Says::Kind(&["steel"]);
const STAINLESS: Says = Says::Kind(&["stainless"]);
const ALUMINIUM: Says = Says::Kind(&["aluminium"]);
const COPPER_ALLOY: Says = Says::Kind(&["copper", "brass", "bronze"]);

/// Words that stand only before a name.
const BEFORE: [(&str, Says); 5] = [
    (
        "sae astm uns jis din bs en gb gost гост werkstoffnummer werkstoff wnr type grade",
        Says::Nothing,
    ),
    ("aisi", Says::Kind(&["steel", "superalloy"])),
    ("aw ac aa", ALUMINIUM),
    ("cda", COPPER_ALLOY),
    ("ст", STEEL),
];

/// Words that stand before or after it.
const AROUND: [(&str, Says); 15] = [
    ("steel stahl acier acero acciaio stal сталь 号钢 钢 #", STEEL),
    ("carbon mild lowcarbon", Says::Kind(&["carbon", "mild", "structural", "free-cutting steel"])),
    ("chromoly chromemoly lowalloy", Says::Kind(&["low-alloy"])),
    ("tool", Says::Kind(&["tool", "hot-work", "high-speed", "mould"])),
    ("mold mould", Says::Kind(&["mould", "tool", "hot-work"])),
    ("stainless ss sst cres inox edelstahl 不锈钢", STAINLESS),
    ("duplex", Says::Kind(&["duplex"])),
    ("aluminium aluminum alum alu al 铝合金 铝", ALUMINIUM),
    (
        "iron castiron greyiron grayiron ductileiron greycastiron graycastiron",
        Says::Kind(&["iron"]),
    ),
    ("titanium ti", Says::Kind(&["titanium"])),
    ("brass", Says::Kind(&["brass"])),
    ("bronze", Says::Kind(&["bronze"])),
    ("copper", COPPER_ALLOY),
    ("nickel", Says::Kind(&["nickel"])),
    ("alloy", Says::OwnNumber),
];

/// Without letter case, spaces and marks. Cyrillic letters that look like Latin ones become those.
pub fn key(name: &str) -> String {
    const ALIKE: [&str; 2] = ["авекмнорстху", "abekmhopctxy"];
    let latin = |letter: char| match letter.is_ascii() {
        true => letter,
        false => {
            let mut pairs = ALIKE[0].chars().zip(ALIKE[1].chars());
            pairs.find(|(cyrillic, _)| *cyrillic == letter).map_or(letter, |(_, latin)| latin)
        }
    };
    let lower = name.trim().to_lowercase();
    let kept = lower.chars().filter(|&c| c.is_alphanumeric() || c == '+').map(latin);
    // `45#` is the Chinese way to say steel 45.
    kept.chain(lower.ends_with('#').then_some('#')).collect()
}

/// A name without some of the words around it.
#[derive(Clone)]
pub struct Reading {
    pub key: String,
    says: Vec<Says>,
}

impl Reading {
    /// Whether a word that was taken away says which metal it is.
    pub fn names_metal(&self) -> bool {
        self.says.iter().any(|says| matches!(says, Says::Kind(_)))
    }

    /// Whether the words that were taken away from `name` suit a grade of this kind and these names.
    pub fn suits(&self, name: &str, kind: &str, names: &[String]) -> bool {
        let is_written_alike =
            |own: &String| key(own) == self.key && digit_groups(name).ends_with(&digit_groups(own));
        let has_letters = self.key.contains(char::is_alphabetic);
        self.says.iter().all(|says| match says {
            Says::Nothing => true,
            Says::Kind(words) => words.iter().any(|word| kind.contains(word)),
            Says::OwnNumber => {
                has_letters || self.names_metal() || names.iter().any(is_written_alike)
            }
        })
    }
}

fn digit_groups(name: &str) -> Vec<&str> {
    name.split(|c: char| !c.is_ascii_digit()).filter(|group| !group.is_empty()).collect()
}

/// The key of `name`, and then what is left of it without each word around it.
pub fn readings(name: &str) -> Vec<Reading> {
    const MOST: usize = 50;
    let keys = |table: &[(&str, Says)]| -> Vec<(String, Says)> {
        let each = table
            .iter()
            .flat_map(|&(words, says)| words.split(' ').map(move |word| (key(word), says)));
        each.collect()
    };
    let (before, around) = (keys(&BEFORE), keys(&AROUND));
    let mut readings = vec![Reading { key: key(name), says: Vec::new() }];
    let mut next = 0;
    while let Some(whole) = readings.get(next).cloned().filter(|_| next < MOST) {
        let without_first =
            before.iter().chain(&around).map(|(word, says)| (whole.key.strip_prefix(word), says));
        let without_last = around.iter().map(|(word, says)| (whole.key.strip_suffix(word), says));
        for (rest, says) in without_first.chain(without_last) {
            if let Some(rest) = rest.filter(|rest| rest.len() > 1) {
                readings
                    .push(Reading { key: rest.into(), says: [&whole.says[..], &[*says]].concat() });
            }
        }
        next += 1;
    }
    // Sandvik's codes, unlike other makers', are like no other name.
    if name.matches('.').count() == 3 {
        let code = readings[0].key.replace("sandvik", "").replace("coromant", "");
        readings.push(Reading { key: format!("sandvik{code}"), says: Vec::new() });
    }
    readings
}

/// What `name` is, if it is known to be no metal.
pub fn non_metal(name: &str) -> Option<&'static str> {
    const KINDS: [(&str, &str); 3] = [
        (
            "a composite",
            "composite laminate cfrp gfrp afrp frp grp cfk gfk carbonfibre carbonfiber glassfibre glassfiber \
             fibreglass fiberglass kevlar aramid g10 g11 fr4 garolite micarta phenolic tufnol bakelite glare",
        ),
        (
            "a plastic",
            "plastic polymer pom pomc pomh delrin acetal nylon pa pa6 pa66 pa12 polyamide peek pekk pps ptfe \
             teflon pvdf abs pvc pe hdpe ldpe uhmw uhmwpe polyethylene pp polypropylene pc polycarbonate \
             lexan acrylic pmma plexiglas plexiglass perspex pet petg pla pei ultem pai torlon vespel \
             polyurethane polystyrene epoxy",
        ),
        ("a wood", "wood plywood mdf oak pine birch beech maple"),
    ];
    let words: Vec<String> = name.split([' ', '-', '/', ',', '_']).map(key).collect();
    let pairs = words.array_windows().map(|[first, second]| format!("{first}{second}"));
    let all: Vec<String> = pairs.chain(words.iter().cloned()).collect();
    let is_named = |names: &str| names.split(' ').any(|known| all.iter().any(|word| word == known));
    KINDS.into_iter().find(|(_, names)| is_named(names)).map(|(kind, _)| kind)
}
