"""A webhook on loopback."""

import json
import threading
from contextlib import contextmanager
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, HTTPServer


@dataclass
class Webhook:
    """A mock's line for the settings, its answer, and the notices that it has accepted."""

    setting: str = ""
    status: int = 204
    notices: list = field(default_factory=list)

    def awaited(self, count):
        """The notices, once the desk's threads have posted theirs."""
        for thread in threading.enumerate():
            if thread.name == "alerts":
                thread.join()
        assert len(self.notices) == count
        return self.notices


@contextmanager
def listening():
    hook = Webhook()

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            notice = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            if hook.status < 300:
                hook.notices.append(notice)
            self.send_response(hook.status)
            self.end_headers()

    with HTTPServer(("127.0.0.1", 0), Handler) as mock:
        threading.Thread(target=mock.serve_forever, args=[0.01], daemon=True).start()
        hook.setting = f'webhook_url = "http://127.0.0.1:{mock.server_port}/"\n'
        yield hook
        mock.shutdown()
