"""Headless Chromium on the server's pages. Only for a network that has just loopback."""
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select

from tests.support.programs import wait_until
from tests.support.server import PAUSE
from tests.support.site import SITE


class Browser:
    def __init__(self):
        options = webdriver.ChromeOptions()
        for word in ("--headless", "--no-sandbox", "--disable-gpu", "--no-proxy-server",
                     "--disable-dev-shm-usage", "--window-size=1400,950"):
            options.add_argument(word)
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        self.driver = webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.driver.quit()

    def open(self, path="/"):
        self.driver.get(SITE + path)
        self.driver.execute_cdp_cmd("Browser.setDownloadBehavior",
                                    {"behavior": "allow", "downloadPath": str(Path.cwd())})

    def forget(self):
        self.driver.execute_script("localStorage.clear(); sessionStorage.clear()")
        self.driver.get("about:blank")

    def script_errors(self):
        """A refusal by the server is logged too, and is no fault of the page."""
        return [entry["message"] for entry in self.driver.get_log("browser")
                if entry["source"] != "network"]

    def each(self, selector, expression="element.innerText.replace(/\\u00a0/g, ' ')"):
        return self.driver.execute_script(
            f"return [...document.querySelectorAll(arguments[0])].map((element) => {expression})",
            selector)

    def find(self, selector):
        """In one look, since the page may change between two."""
        found = []
        wait_until(lambda: found.extend(self.each(selector, "element")) or found, selector, PAUSE)
        return found[0]

    def wait_for(self, selector, words):
        wait_until(lambda: words in "".join(self.each(selector)), f"{words} in {selector}", PAUSE)

    def press(self, words, within="body"):
        """The first button that shows these words, or is labelled with them."""
        def found():
            return [each for each in self.driver.find_elements(By.CSS_SELECTOR, f"{within} button")
                    if words in (each.text, each.get_attribute("aria-label"))
                    and each.is_displayed() and each.is_enabled()]
        wait_until(found, f"the button {words}", PAUSE)
        found()[0].click()

    def fill(self, within, values):
        for name, value in values.items():
            control = self.find(f'{within} [name="{name}"]')
            if control.tag_name == "select":
                Select(control).select_by_visible_text(value)
            elif isinstance(value, bool):
                if control.is_selected() != value:
                    control.click()
            else:
                control.send_keys(webdriver.Keys.CONTROL + "a" + webdriver.Keys.NULL + value)

    def add_files(self, *names):
        self.find("#options option[value='0']:last-child")
        self.find("#chooser").send_keys("\n".join(str(Path(name).resolve()) for name in names))
        self.wait_for_roll()

    def choose(self, **values):
        self.fill("#options", values)
        self.wait_for_roll()

    def wait_for_roll(self):
        self.find("#preview:not([aria-busy]):is(:has(.paper img.whole), :not(:has(.paper)))")
