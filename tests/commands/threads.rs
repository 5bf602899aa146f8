//! A large file is read and resolved on several threads, with the result of one.

use crate::notes::Sheet;
use crate::scratch::Scratch;

#[test]
fn the_drawing_and_its_warnings_do_not_depend_on_the_number_of_threads() {
    const NOTES: usize = 13_000;
    let callout = |note: usize| 100 + 13 * note + 12;
    let decoys = "#7=CARTESIAN_POINT('',(1.,2.));".repeat(50_000);
    let edits = [
        // Some thread starts to scan within the comment.
        (format!("#{}=", callout(3000)), format!("/*{decoys}*/#{}=", callout(3000))),
        (format!("#{}=", callout(4500)), format!("#{}=(", callout(4500))),
        (format!(",#{},", callout(7000)), format!(",#{},#{},", callout(7000), callout(2500))),
        ("-009000.".into(), "-009000.\\X4\\0010FFF0\\X0\\".into()),
        ("-011000.".into(), "-011000.\\X4\\0010FFF0\\X0\\".into()),
    ];
    let file = edits.iter().fold(Sheet::plain(NOTES).file(), |file, (old, new)| {
        assert_eq!(file.matches(old).count(), 1, "{old}");
        file.replace(old, new)
    });
    let scratch = Scratch::with(&[("a.stp", &file)]);
    let [one, four] = [1, 4].map(|threads| {
        let render = format!("RAYON_NUM_THREADS={threads} callout render a.stp --no-system-fonts");
        let run = scratch.shell(&format!("{render} -o a.svg && {render} -o a.png --backend cpu"));
        let run = run.ended(0).says("the instance is skipped");
        (run.stderr, scratch.text("a.svg"), scratch.read("a.png"))
    });
    assert_eq!(one.0, four.0);
    assert_eq!(one.0.matches("U+10FFF0").count(), 2, "once for each command");
    assert_eq!(one.1.matches("-002500.").count(), one.1.matches("-002501.").count());
    assert!(one.1.contains("-012999.") && one.1 == four.1 && one.2 == four.2);
}
