def test_a_baseline_is_stored_only_on_request_and_then_guards_the_export(pytester, note):
    export = pytester.path / "export.stp"
    export.write_bytes(note)
    pytester.makepyfile(
        test_export="""
        from pathlib import Path

        def test_note(callout_baseline):
            callout_baseline("export.stp", size=(800, 400))
            callout_baseline(Path("export.stp").read_bytes(), name="bytes", size=(800, 400))
        """
    )
    result = pytester.runpytest()
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines(["*run again with --callout-update*"])
    pytester.runpytest("--callout-update").assert_outcomes(passed=1)
    stored = pytester.path / "baselines/test_export/test_note"
    assert sorted(it.parent.name for it in stored.glob("*/drawing.1-Front.png")) == ["1", "bytes"]
    pytester.runpytest().assert_outcomes(passed=1)

    export.write_bytes(note.replace(b"DRILL 36", b"DRILL 38"))
    result = pytester.runpytest()
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines(["*DRILL 38*", "See *.html"])
