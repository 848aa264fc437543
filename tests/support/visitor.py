"""A visitor without a browser: it loads a page and speaks the widget protocol to its kernel.

Thirty copies of Chromium on the server's own machine would measure Chromium.
"""

import asyncio
import json
import time
import uuid
from concurrent.futures import ThreadPoolExecutor

from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect

AsyncHTTPClient.configure(None, max_clients=300, defaults={"connect_timeout": 600})


def run(coroutine):
    """In a thread of its own, since Playwright may have this thread's event loop."""
    with ThreadPoolExecutor() as thread:
        return thread.submit(asyncio.run, coroutine).result()


def message(kind, content, metadata=None):
    header = {"msg_id": uuid.uuid4().hex, "msg_type": kind, "session": "visitor", "version": "5.3"}
    return {
        "header": header,
        "parent_header": {},
        "metadata": metadata or {},
        "content": content,
        "channel": "shell",
    }


class Visitor:
    def __init__(self, server):
        self.server = server

    async def read(self, name):
        """The page, as one who runs no script gets it."""
        page = await AsyncHTTPClient().fetch(self.server.page(name), request_timeout=600)
        html = page.body.decode()
        assert "could not be computed" not in html and html.rstrip().endswith("</html>")
        return html

    async def take_seat(self, name, record=None):
        reply = await AsyncHTTPClient().fetch(
            f"{self.server.url}voila/live/{name}.ipynb",
            method="POST",
            body=json.dumps(record or {}),
            headers={"Content-Type": "application/json"},
            request_timeout=600,
        )
        self.seat = json.loads(reply.body)
        self.kernel = self.seat["kernel"]
        return self

    async def open(self, name, record=None):
        await self.read(name)
        await self.take_seat(name, record)
        url = f"ws{self.server.url[4:]}api/kernels/{self.kernel}/channels"
        self.link = await websocket_connect(
            HTTPRequest(url, request_timeout=600, connect_timeout=600),
            max_message_size=2**26,
            compression_options={},
        )
        control = {"comm_id": uuid.uuid4().hex, "target_name": "jupyter.widget.control", "data": {}}
        await self.ask("comm_open", control, {"version": "1.0.0"})
        (reply,) = await self.tell(control["comm_id"], {"method": "request_states"})
        self.widgets = {key: widget["state"] for key, widget in reply["states"].items()}
        self.sliders = [
            key
            for key, state in self.widgets.items()
            if "ck-slider" in state.get("_dom_classes", [])
        ]
        return self

    async def ask(self, kind, content, metadata=None):
        """Send a message, and return the data of what the kernel says until it is idle again."""
        request, heard = message(kind, content, metadata), []
        await self.link.write_message(json.dumps(request))
        while True:
            reply = json.loads(await self.link.read_message())
            if reply["parent_header"].get("msg_id") == request["header"]["msg_id"]:
                if reply["content"].get("execution_state") == "idle":
                    return heard
                if reply["msg_type"] == "comm_msg":
                    heard.append(reply["content"]["data"])

    async def tell(self, widget, data):
        return await self.ask("comm_msg", {"comm_id": widget, "data": data})

    async def look_at_everything(self):
        """Set off the slow work that starts when a picture comes into view."""
        for key, state in self.widgets.items():
            if "marks" in state:
                await self.tell(key, {"method": "custom", "content": {"seen": True}})

    async def move(self, random):
        """Move some slider to some value, and return the seconds until the answer is complete."""
        key = random.choice(self.sliders)
        state = self.widgets[key]
        if "index" in state:
            update = {"index": random.randrange(len(state["_options_labels"]))}
        else:
            steps = round((state["max"] - state["min"]) / state["step"])
            update = {"value": round(state["min"] + state["step"] * random.randint(0, steps), 6)}
        start = time.perf_counter()
        heard = await self.tell(key, {"method": "update", "state": update})
        assert not any("ck-error" in str(data.get("state", {}).get("value")) for data in heard)
        return time.perf_counter() - start

    async def leave(self):
        self.link.close()
        await AsyncHTTPClient().fetch(
            f"{self.server.url}voila/api/shutdown/{self.kernel}",
            method="POST",
            body="",
            request_timeout=600,
        )
