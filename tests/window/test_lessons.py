"""The lesson panel. tests/cli/test_lessons.py checks what the lessons say."""

SMALL = (1024, 600)


def test_a_lesson_is_opened_from_the_start_page_and_stepped_through(launch):
    app = launch(size=SMALL)
    app.press("Continuous Curvature")
    app.wait_for_label("Step 1 of 3")
    state = app.settle()
    assert (state.title, state.file, state.ok) == ("curvature.cornu", "", True)
    assert app.action_state("win.layer-comb")
    assert not app.find("Back", "push button").has("sensitive")

    app.key("Return")
    app.wait_for_label("outer wheel runs faster")
    app.find("Wheel acceleration", "text")
    app.key("alt+n")
    app.wait_for_label("Step 3 of 3")
    assert app.action_state("win.mode") == "compare"
    app.wait_for_label("★ 12.")
    app.key("alt+b")
    app.wait_for_label("Step 2 of 3")
    assert app.action_state("win.mode") == "design"

    app.press("Close the Lesson")
    app.wait_for_label("4 Waypoints")
    assert not app.action_state("win.layer-comb")
    assert not app.state.modified


def test_every_step_of_every_lesson_fits_a_small_screen(launch, root):
    app = launch(size=SMALL)
    for project in sorted((root / "data/lessons").iterdir()):
        app.activate("win.open-lesson", project.stem)
        app.wait_state(title=project.name)
        for step in range(3):
            if step > 0:
                app.key("alt+n")
            width, height = app.settle().size
            assert width <= SMALL[0] and height <= SMALL[1], (project.stem, step)


def test_the_last_step_leads_to_the_next_lesson_and_asks_about_changes(launch):
    app = launch()
    app.activate("win.open-lesson", "curvature")
    app.wait_for_label("Step 1 of 3")
    app.activate("win.use-variant", "1")
    app.key("alt+n")
    app.key("alt+n")
    app.press("Next Lesson")
    app.answer("Cancel")
    app.wait_for_label("Step 3 of 3")

    app.activate("win.undo")
    app.press("Next Lesson")
    app.wait_state(title="clothoid.cornu")
    app.wait_for_label("Step 1 of 3")


def test_another_project_ends_the_lesson_and_keeps_the_users_view(launch, project_file):
    app = launch(settings={"plots": "uint32 5"})
    app.activate("win.open-lesson", "no such lesson")
    app.activate("win.open-lesson", "energy")
    app.wait_for_label("Step 1 of 3")
    app.activate("win.open-file", str(project_file))
    app.wait_for_label("3 Waypoints")
    assert app.action_state("win.mode") == "design"
    saved = (app.home / ".config/glib-2.0/settings/keyfile").read_text()
    assert "plots=uint32 5" in saved and "over-distance=true" not in saved
