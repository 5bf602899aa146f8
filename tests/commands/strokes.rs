//! Words that are only strokes, in each command.

use crate::scratch::{Scratch, sample};
use crate::support::readers::pdf_texts;
use crate::support::{corpus, root};

const VIEW: &str = "4";

fn twin() -> String {
    std::fs::read_to_string(root().join("samples/gearbox-cover-strokes.stp")).unwrap()
}

#[test]
fn they_are_listed_and_can_be_selected_in_svg_and_pdf() {
    let scratch = Scratch::with(&[("twin.stp", &twin())]);
    scratch.run("info twin.stp --csv", 0).prints("⌀62 H7");
    scratch.run("info twin.stp --json", 0).prints(r#""source": "strokes""#);
    scratch.run(&format!("render twin.stp --view {VIEW} -o view.svg"), 0);
    scratch.run(&format!("render twin.stp --view {VIEW} -o view.pdf"), 0);
    for words in ["⌀62 H7", "46 ±0.05"] {
        assert!(scratch.text("view.svg").contains(&format!(">{words}</text>")), "{words}");
        for (reader, text) in pdf_texts(&scratch.read("view.pdf")) {
            // A reader may break a line that runs upwards at its spaces.
            let text = Vec::from_iter(text.split_whitespace()).join(" ");
            assert!(text.contains(words), "{reader} lacks {words}: {text}");
        }
    }
}

#[test]
fn a_failed_baseline_names_the_number_that_changed() {
    let scratch = Scratch::with(&[("cover.stp", sample("gearbox-cover.stp"))]);
    scratch.run("test cover.stp --baseline pictures --update --size 600x400", 0);
    scratch.write("cover.stp", std::fs::read(root().join("samples/gearbox-cover-b.stp")).unwrap());
    let run = scratch.run("test cover.stp --baseline pictures", 1);
    run.prints("↗ | 0.05 | A | D").prints("↗ | 0.03 | A | D");
}

#[test]
fn diff_names_the_number_that_changed_in_a_file_with_no_meaning() {
    let [old, new] = ["gearbox-cover.stp", "gearbox-cover-b.stp"].map(|name| {
        let text = std::fs::read_to_string(root().join("samples").join(name)).unwrap();
        let kept = text
            .split_inclusive(';')
            .filter(|it| !it.contains("ITEM_ASSOCIATION") && !it.contains("RUNOUT_TOLERANCE"));
        String::from_iter(kept).replace("equivalent unicode string", "remark")
    });
    let scratch = Scratch::with(&[("old.stp", &old), ("new.stp", &new)]);
    let run = scratch.run("diff old.stp new.stp --no-part", 1);
    run.prints("drawn text '↗ | 0.05 | A | D' is now '↗ | 0.03 | A | D'");
}

#[test]
fn a_rounded_row_is_flagged_with_both_limits_and_an_option_chooses() {
    let Some(path) = corpus("pmi/nist_ftc_06_asme1_ap242-e2.stp") else { return };
    let scratch = Scratch::with(&[("part.stp", &std::fs::read_to_string(path).unwrap())]);
    for (option, limits, used) in
        [("", ",0.5625,0.5425,0.5825,", "stored"), ("--limits drawn", ",0.56,0.54,0.58,", "drawn")]
    {
        scratch.run(&format!("inspect part.stp -o part.csv {option}"), 0).says("warning[rounded]");
        let csv = scratch.text("part.csv");
        let row = csv.lines().find(|row| row.contains("↧0.5625")).unwrap();
        let flag = format!(
            "FLAG: it is drawn as 0.54 to 0.58 in and stored as 0.5425 to 0.5825 in; the {used} limits are used"
        );
        assert!(row.contains(limits) && row.contains(&flag), "{row}");
    }
    scratch.run("inspect part.stp -o part.csv --limits both", 2).says("'stored' or 'drawn'");
}
