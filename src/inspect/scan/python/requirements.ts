/** Whether a Python project declares the package behind an import. */
import type { Inventory } from '../inventory';
import { folderOf, foldersAbove } from '../paths';

const STANDARD_LIBRARY = new Set(
  `abc aifc annotationlib antigravity argparse array ast asynchat asyncio asyncore atexit audioop base64 bdb binascii
  binhex bisect builtins bz2 cProfile calendar cgi cgitb chunk cmath cmd code codecs codeop collections colorsys
  compileall compression concurrent configparser contextlib contextvars copy copyreg crypt csv ctypes curses
  dataclasses datetime dbm decimal difflib dis distutils doctest email encodings ensurepip enum errno faulthandler
  fcntl filecmp fileinput fnmatch formatter fractions ftplib functools gc genericpath getopt getpass gettext glob
  graphlib grp gzip hashlib heapq hmac html http idlelib imaplib imghdr imp importlib inspect io ipaddress itertools
  json keyword lib2to3 linecache locale logging lzma mailbox mailcap marshal math mimetypes mmap modulefinder msilib
  msvcrt multiprocessing netrc nis nntplib nt ntpath nturl2path numbers opcode operator optparse os ossaudiodev
  parser pathlib pdb pickle pickletools pipes pkgutil platform plistlib poplib posix posixpath pprint profile pstats
  pty pwd py_compile pyclbr pydoc pydoc_data pyexpat queue quopri random re readline reprlib resource rlcompleter
  runpy sched secrets select selectors shelve shlex shutil signal site smtpd smtplib sndhdr socket socketserver spwd
  sqlite3 sre_compile sre_constants sre_parse ssl stat statistics string stringprep struct subprocess sunau symbol
  symtable sys sysconfig syslog tabnanny tarfile telnetlib tempfile termios test textwrap this threading time timeit
  tkinter token tokenize tomllib trace traceback tracemalloc tty turtle turtledemo types typing unicodedata unittest
  urllib uu uuid venv warnings wave weakref webbrowser winreg winsound wsgiref xdrlib xml xmlrpc zipapp zipfile
  zipimport zlib zoneinfo`.split(/\s+/),
);

/** Imports whose package goes by an unrelated name, or comes with another. */
const COMES_WITH: Readonly<Record<string, RegExp>> = {
  PIL: /pillow/,
  bs4: /beautifulsoup/,
  cv2: /opencv/,
  sklearn: /scikit_learn/,
  skimage: /scikit_image/,
  fitz: /pymupdf/,
  Crypto: /pycrypto/,
  MySQLdb: /mysqlclient/,
  bson: /pymongo/,
  botocore: /boto3/,
  pydantic: /fastapi|sqlmodel/,
  starlette: /fastapi/,
  werkzeug: /flask/,
  jinja2: /flask/,
  markupsafe: /flask|jinja2/,
  rest_framework: /djangorestframework/,
  setuptools: /^/,
  pkg_resources: /^/,
};

const REQUIREMENTS =
  /(?:^|\/)(?:[\w-]*requirements[\w/-]*\.(?:txt|in)|pyproject\.toml|setup\.(?:py|cfg)|Pipfile|environment\.ya?ml)$/;

export function isStandard(name: string): boolean {
  return name.startsWith('_') || STANDARD_LIBRARY.has(name);
}

export class Requirements {
  private readonly lists: readonly { file: string; folder: string; text: string }[];

  constructor(inventory: Inventory) {
    this.lists = [...inventory.files]
      .filter((file) => REQUIREMENTS.test(file))
      .sort()
      .map((file) => ({
        file,
        folder: folderOf(file.replace(/requirements\/.*/, '')),
        text: (inventory.text(file) ?? '').toLowerCase().replace(/[-.]/g, '_'),
      }));
  }

  /** The file that should name a package and does not. `undefined` also where the project keeps no such file. */
  lacking(name: string, importer: string): string | undefined {
    const lists = foldersAbove(importer).flatMap((folder) => this.lists.filter((list) => list.folder === folder));
    const other = Object.hasOwn(COMES_WITH, name) ? COMES_WITH[name] : undefined;
    const plain = name.toLowerCase().replaceAll('_', '');
    const isListed = lists.some(({ text }) => text.replaceAll('_', '').includes(plain) || other?.test(text));
    return isListed ? undefined : lists[0]?.file;
  }
}
