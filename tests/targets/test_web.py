"""Drives the lab's page in Chromium. Its answers are compared with those of the program, which $BUILD holds."""
import json
import math
import os
import re
import subprocess
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from browser import NEITHER, PAGE, WEBGL, WEBGPU, Browser
from selenium.webdriver import ActionChains, Keys

SOURCE = Path(__file__).resolve().parents[2]
# glm::perspective(radians(45), 16 / 9, 0.1, 100)
GLM = "1.357995 0 0 0\n0 2.414214 0 0\n0 0 -1.002002 -0.2002002\n0 0 -1 0"


def frusta(*words, paste=""):
    return subprocess.run([f"{os.environ['BUILD']}/frusta", *words], input=paste, capture_output=True,
                          encoding="utf-8", errors="replace")


def all_pastes():
    """Whatever the lab's tests give to the recogniser, which a build of them records, and the fuzzer's seeds."""
    files = [*Path("pastes").iterdir(), *(SOURCE / "tests/fuzz/seeds/identify").iterdir()]
    texts = {file.read_bytes().decode(errors="replace").replace("\r", "") for file in files}
    return sorted(text for text in texts if text.strip() and "\0" not in text and len(text) < 100_000)


class PageTest(unittest.TestCase):
    flags = WEBGPU

    @classmethod
    def setUpClass(cls):
        cls.page = Browser(cls.flags)
        cls.addClassCleanup(cls.page.quit)

    def setUp(self):
        self.page.open({})

    def tearDown(self):
        self.assertEqual([entry for entry in self.page.get_log("browser") if entry["level"] == "SEVERE"], [])

    def matrix(self):
        return [float(cell.get_attribute("title")) for cell in self.page.find_elements("css selector", "#matrix td")]


class Answers(PageTest):
    flags = NEITHER

    def assert_same_text(self, ours, theirs):
        """Two C libraries round the last digit of a sine differently."""
        number = r"-?\d+\.?\d*(?:e[-+]\d+)?"
        self.assertEqual(re.sub(number, "#", ours).split(), re.sub(number, "#", theirs).split())
        for a, b in zip(re.findall(number, ours), re.findall(number, theirs)):
            self.assertAlmostEqual(float(a), float(b), delta=1e-12 + 1e-9 * abs(float(b)))

    def type_each(self, pastes):
        return self.page.execute_script("""return arguments[0].map((paste) => {
            const box = document.querySelector("textarea");
            box.value = paste;
            box.dispatchEvent(new Event("input", {bubbles: true}));
            return ["identified", "verdict"].map((id) => document.getElementById(id).textContent);
        })""", pastes)

    def test_every_paste_gets_the_programs_answer(self):
        pastes = all_pastes()
        self.assertGreater(len(pastes), 100)
        self.page.set_script_timeout(600)
        with ThreadPoolExecutor(1) as meanwhile:
            answers = meanwhile.map(lambda paste: frusta("identify", paste=paste), pastes)
            shown = [pair for at in range(0, len(pastes), 200) for pair in self.type_each(pastes[at:at + 200])]
        for paste, (report, verdict), wanted in zip(pastes, shown, answers, strict=True):
            with self.subTest(paste):
                self.assert_same_text(report, wanted.stdout)
                self.assertIn(wanted.stderr.removeprefix("frusta: standard input: ").strip(), verdict)
                self.assertNotIn("The page failed", verdict)

    def test_the_controls_give_the_programs_matrix_and_recipe(self):
        cases = [({"api": "d3d", "handedness": "left", "fov": "70"}, "--api d3d --handedness left --fov 70"),
                 ({"api": "opengl", "clip-control": "on", "reversed-z": "on", "infinite": "on"},
                  "--api opengl --clip-control --reversed-z --far inf"),
                 ({"y-flip": "viewport", "lens": "parallel", "near": "-3"},
                  "--y-flip viewport --ortho -8,8,-4.5,4.5 --near -3")]
        for state, options in cases:
            self.page.follow({**state, "as": "hlsl", "recipe": "position", "language": "wgsl"})
            self.assert_same_text(self.page.text("#code"), frusta("matrix", *options.split(), "--format=hlsl").stdout)
            self.assertEqual(self.page.text("#recipe-code"),
                             frusta("recipe", "position", *options.split(), "--format=wgsl").stdout)

    def test_a_paste_is_mended_for_an_api_and_for_each_tool(self):
        self.page.follow({"paste": GLM, "show": "fix", "as": "json"})
        self.assertIn("upside down", self.page.text("#verdict"))
        self.assertIn("2 readings", self.page.text("#verdict"))
        # y is negated, and the third row becomes the mean of itself and the fourth.
        wanted = [1.357995, 0, 0, 0, 0, -2.414214, 0, 0, 0, 0, -1.001001, -0.1001001, 0, 0, -1, 0]
        for shown in self.matrix(), sum(json.loads(self.page.text("#code"))["projection"], []):
            for ours, theirs in zip(shown, wanted, strict=True):
                self.assertAlmostEqual(ours, theirs, 5)
        for tool in self.page.find_elements("css selector", "#tools option"):
            name = tool.get_attribute("value")
            self.page.follow({"paste": GLM, "as": name})
            self.assert_same_text(self.page.text("#code"), frusta("matrix", "--projection", GLM, "--to", name).stdout)

    def test_an_angle_in_the_wrong_unit_is_mended(self):
        for half_angle in 30, math.radians(math.radians(30)):
            scale = 1 / math.tan(half_angle)
            paste = f"{scale / 2} 0 0 0  0 {scale} 0 0  0 0 -1.002002 -0.2002002  0 0 -1 0"
            self.page.follow({"paste": paste, "api": "opengl", "show": "fix", "as": "three"})
            self.assertAlmostEqual(self.matrix()[0], math.sqrt(3) / 2)
            self.assertAlmostEqual(self.matrix()[5], math.sqrt(3))
            self.assertIn("1.7320508", self.page.text("#code"))
        self.page.follow({"paste": GLM, "size": "500x500", "show": "fix"})  # its fix begins with the same words
        self.assertIn("ellipses", self.page.text("#verdict"))
        self.assertAlmostEqual(self.matrix()[5], -2.414214)

    def test_what_changed_is_marked(self):
        self.page.find("[name=reversed-z]").click()
        cells = self.page.find_elements("css selector", "#matrix td")
        self.assertEqual([i for i, cell in enumerate(cells) if "changed" in cell.get_attribute("class")], [10, 11])

    def test_the_charts_show_two_conventions(self):
        self.page.follow({"near": "1", "far": "3", "depth-format": "d16", "versus": "d24"})
        # Depth is 1.5 - 1.5 / distance, so a step of 2^-bits is distance² / 1.5 times that.
        self.assertIn("by distance 1.5.", self.page.text("#side-caption"))
        self.assertIn("about 9.1e-5 (solid) and 3.6e-7 (dashed)", self.page.text("#steps-caption"))
        self.assertEqual(len(self.page.find_elements("css selector", "#steps .curve, #side .wedge")), 4)

    def test_a_link_restores_the_state(self):
        self.page.find("textarea").send_keys(GLM + "\n# é & more")
        self.page.find("[name=api]").send_keys("Direct")
        self.page.find("[name=reversed-z]").send_keys(Keys.SPACE)
        self.page.find("[name=show]").send_keys(Keys.RIGHT)
        self.page.wait_for(lambda: "show=fix" in self.page.current_url)
        link, before = self.page.current_url, [self.page.text("main"), self.page.find("textarea").get_property("value")]
        self.page.get("about:blank")
        self.page.get(link)
        self.page.settle()
        self.assertEqual([self.page.text("main"), self.page.find("textarea").get_property("value")], before)
        self.assertIn("d3d", self.page.text("#convention"))

    def test_markup_stays_text(self):
        markup = "</textarea><img src=x onerror='document.title=1'><script>document.title=1</script>"
        names = {field.get_attribute("name") for field in self.page.find_elements("css selector", "form [name]")}
        for state in [{name: markup} for name in names] + [{"paste": markup + "\n" + GLM}, {markup: markup}]:
            self.page.follow(state)
            self.assertEqual(self.page.find_elements("css selector", "img, main script"), [])
            self.assertEqual(self.page.title, "Frusta depth lab")
        self.page.follow({"near": markup})
        self.assertIn("<img", self.page.text("#verdict"))

    def test_bad_values_are_named_and_leave_no_old_answer(self):
        cases = [({"paste": "1 2 3"}, "found 3 numbers"), ({"near": "0"}, "near"), ({"size": "big"}, "size")]
        for state, words in cases:
            self.page.follow(state)
            self.assertIn(words, self.page.text("#verdict .error"))
            self.assertFalse(self.page.find("#matrix").is_displayed())

    def test_each_example_has_an_answer(self):
        for example in self.page.find_elements("css selector", "#examples a"):
            self.page.get(example.get_attribute("href"))
            self.page.settle()
            self.assertEqual(self.page.find_elements("css selector", "#verdict .error"), [])
            self.assertTrue(self.page.find("#matrix").is_displayed())

    def test_a_slider_works_by_keyboard(self):
        self.page.find("[name=infinite]").click()
        ActionChains(self.page).send_keys(Keys.TAB, Keys.RIGHT).perform()
        self.assertEqual(self.page.find("#fov").get_property("value"), "46")
        self.assertAlmostEqual(self.matrix()[5], -2.355852, 5)  # cot 23°

    def test_it_is_small_asks_for_nothing_and_fits_a_phone(self):
        self.assertLess(PAGE.stat().st_size, 1 << 20)
        self.assertIn("neither WebGPU nor WebGL 2", self.page.text("#drawn-by"))
        self.assertEqual(self.page.execute_script("return performance.getEntriesByType('resource')"), [])
        self.addCleanup(self.page.show_as, 1400, 1000)
        backgrounds = set()
        for scheme in "light", "dark":
            self.page.show_as(340, 700, scheme)
            self.page.follow({"paste": GLM})
            self.assertLessEqual(self.page.execute_script("return document.documentElement.scrollWidth"), 340)
            backgrounds.add(self.page.find("body").value_of_css_property("background-color"))
        self.assertEqual(len(backgrounds), 2)


class WebGpuPicture(PageTest):
    api = "WebGPU"

    def houses(self, state):
        """For each sixth of the canvas, the count and the mean row of the pixels of roof, lawn and door."""
        self.page.follow(state)
        self.assertEqual(self.page.text("#drawn-by"), f"Drawn by {self.api}.")
        return self.page.execute_script("""
            const canvas = document.querySelector("canvas"), {width, height} = canvas;
            const data = canvas.getContext("2d").getImageData(0, 0, width, height).data;
            const cells = Array.from({length: 6}, () => ({roof: [0, 0], lawn: [0, 0], door: [0, 0]}));
            for (let i = 0; i < width * height; i++) {
                const [r, g, b] = data.subarray(4 * i, 4 * i + 3), x = i % width, y = (i - x) / width;
                const kind = r > 2 * g ? "roof" : g > 1.5 * r && g > b ? "lawn" : b > 2 * r ? "door" : "";
                const found = cells[Math.floor(3 * x / width) + 3 * Math.floor(2 * y / height)][kind];
                if (found) found[1] += (y - found[1]) / ++found[0];
            }
            return cells;""")

    def assert_well(self, houses):
        for house in houses:
            self.assertLess(house["roof"][1], house["lawn"][1])
            for part in "roof", "lawn", "door":
                self.assertGreater(house[part][0], 2000)
                self.assertAlmostEqual(house[part][0] / houses[1][part][0], 1, delta=0.08)

    def test_every_convention_gives_the_same_picture(self):
        for api in "vulkan", "opengl", "d3d":
            self.assert_well(self.houses({"api": api}))
            self.assert_well(self.houses({"api": api, "reversed-z": "on", "handedness": "left", "lens": "parallel"}))
        self.assert_well(self.houses({"y-flip": "viewport", "depth-format": "d24"}))

    def test_opengls_matrix_is_flipped_and_clipped_until_it_is_mended(self):
        houses = self.houses({"paste": GLM})
        self.assertTrue(all(house["roof"][1] > house["lawn"][1] for house in houses[:3]))
        self.assertLess(houses[3]["door"][0], 0.5 * houses[4]["door"][0])  # the nearest, now in the lower row
        self.assert_well(self.houses({"paste": GLM, "show": "fix"}))
        self.assert_well(self.houses({"paste": GLM, "api": "opengl"}))

    def test_the_first_example_shows_the_bug_above_the_fold(self):
        self.addCleanup(self.page.show_as, 1400, 1000)
        self.page.show_as(1400, 830)
        self.page.execute_cdp_cmd("Emulation.setScrollbarsHidden", {"hidden": True})
        self.page.find("#examples a").click()
        self.page.wait_for(lambda: "upside down" in self.page.text("#verdict"))
        self.page.settle()
        for part in "#picture", "#verdict":
            self.assertLess(self.page.find(part).rect["y"] + self.page.find(part).rect["height"], 830)
        self.page.save_screenshot("web-lab.png")  # for the docs

    def test_reversed_z_ends_the_z_fighting(self):
        lens = {"near": "0.001", "far": "10000"}
        houses = self.houses(lens)
        self.assertLess(houses[5]["door"][0], 0.5 * houses[0]["door"][0])
        self.assert_well(self.houses({**lens, "reversed-z": "on"}))

    def test_each_mistake_but_the_invisible_one_shows_and_is_mended(self):
        options = self.page.find_elements("css selector", "[name=mistake] option")[1:]
        for name in [option.get_attribute("value") for option in options]:
            with self.subTest(name):
                mended = self.houses({"mistake": name, "show": "fix"})
                self.assert_well(mended)
                houses = self.houses({"mistake": name})
                change = max(abs(a - b) for bad, good in zip(houses, mended) for part in good
                             for a, b in zip(bad[part], good[part]))
                self.assertEqual(change > 100, name != "double-remap")


class WebGlPicture(WebGpuPicture):
    flags = WEBGL + ["--disable-features=WebGPU,WebGPUService"]
    api = "WebGL 2"


if __name__ == "__main__":
    unittest.main()
