"""Opens the lab's page in Chromium."""
import os
import shutil
from pathlib import Path
from urllib.parse import urlencode

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.ui import WebDriverWait

PAGE = Path(__file__).resolve().parents[2] / "build-web/index.html"
WEBGL = ["--enable-unsafe-swiftshader", "--use-angle=swiftshader"]
WEBGPU = WEBGL + ["--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader"]
NEITHER = ["--disable-gpu", "--disable-3d-apis", "--disable-software-rasterizer"]


class Browser(webdriver.Chrome):
    def __init__(self, flags):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        for flag in ["--headless", "--no-first-run", "--disable-dev-shm-usage", *quiet, *as_root, *flags]:
            options.add_argument(flag)
        super().__init__(service=Service(shutil.which("chromedriver")), options=options)
        self.show_as(1400, 1000)

    def show_as(self, width, height, scheme="light"):
        self.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                             {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})
        self.execute_cdp_cmd("Emulation.setEmulatedMedia",
                             {"features": [{"name": "prefers-color-scheme", "value": scheme}]})

    def open(self, state):
        """Loads the page anew."""
        self.get("about:blank")
        self.get(f"{PAGE.as_uri()}#{urlencode(state)}")
        self.settle()

    def follow(self, state):
        """Changes only the address of the open page."""
        self.execute_script("history.replaceState(null, '', '#' + arguments[0]);"
                            "dispatchEvent(new Event('hashchange'))", urlencode(state))
        self.settle()

    def wait_for(self, condition):
        WebDriverWait(self, 60, 0.02).until(lambda _: condition())

    def settle(self):
        self.wait_for(lambda: self.find("#picture").get_attribute("aria-busy") == "false")

    def find(self, selector):
        return self.find_element("css selector", selector)

    def text(self, selector):
        return self.find(selector).get_attribute("textContent")
