using Furl.Resolution;

namespace Furl.Transforms.CommonJs;

/// <summary>The module with what CommonJS needs at run time. Tree-shaking keeps only the parts that are used.</summary>
internal static class CommonJsHelpers
{
    public const string Id = "\0furl:commonjs.js";

    private const string Shared = """
        export function commonJs(body) {
          var current;
          return function () {
            var module = current;
            if (!module) {
              module = current = { exports: {} };
              try {
                body.call(module.exports, module.exports, module);
              } catch (error) {
                current = undefined;
                throw error;
              }
            }
            return module.exports;
          };
        }

        export function withDetails(id, body) {
          return function (exports, module) {
            Object.assign(module, { id: id, loaded: false, children: [], paths: [] });
            body.call(this, exports, module);
            module.loaded = true;
          };
        }

        export function defaultOf(exports) {
          return exports && exports.__esModule && "default" in exports ? exports.default : exports;
        }

        export function memberOf(exports, key) {
          return exports[key];
        }

        export function fromExternal(namespace) {
          var value = namespace.default;
          if (!("default" in namespace) || (namespace.__esModule && !(value && value.__esModule))) return namespace;
          var hasMore = Object.keys(namespace).some(function (key) {
            return key !== "default" && key !== "module.exports" && namespace[key] !== undefined
                && !(key in Object(value));
          });
          if (!hasMore) return value;
          if (typeof value !== "function") return fromEsModule(namespace);
          var named = fromEsModule(namespace);
          return new Proxy(value, { get: function (target, key) { return key in target ? target[key] : named[key]; } });
        }

        var marked = /*#__PURE__*/ new WeakMap();

        export function fromEsModule(namespace) {
          if (!marked.has(namespace)) {
            var exports = Object.defineProperty({}, "__esModule", { value: true });
            Object.keys(namespace).forEach(function (key) {
              if (key !== "__esModule") Object.defineProperty(exports, key, { enumerable: true, get: function () { return namespace[key]; } });
            });
            marked.set(namespace, exports);
          }
          return marked.get(namespace);
        }

        function missingModule(id) {
          var error = new Error("Cannot find module '" + id + "'");
          error.code = "MODULE_NOT_FOUND";
          throw error;
        }

        export var runtimeRequire = /*#__PURE__*/ findRequire();

        export function bundleFile() {
          var path = decodeURIComponent(new URL(import.meta.url).pathname);
          return /^\/[A-Za-z]:/.test(path) ? path.slice(1).replace(/\//g, "\\") : path;
        }

        export function bundleDirectory() {
          return bundleFile().replace(/[\\/][^\\/]*$/, "");
        }

        export function isMain() {
          try {
            return runtimeRequire.resolve(process.argv[1]) === bundleFile();
          } catch (error) {
            return false;
          }
        }

        """;

    public static string CodeFor(Platform platform) => Shared + platform switch
    {
        Platform.Node => """

            import { createRequire } from "node:module";

            function findRequire() {
              return typeof require === "function" ? require : createRequire(import.meta.url);
            }

            """,
        Platform.Browser => """

            function findRequire() {
              return typeof require === "function" ? require : missingModule;
            }

            """,
        _ => """

            function findRequire() {
              if (typeof require === "function") return require;
              return typeof process === "object" && process.getBuiltinModule ? process.getBuiltinModule("module").createRequire(import.meta.url) : missingModule;
            }

            """,
    };
}
