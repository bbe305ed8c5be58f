using System.Text;

namespace Furl.Shaking.Values;

/// <summary>
/// The globals that are taken to exist. Which code survives depends on these lists, so they hold what Rollup's
/// output shows it to assume. They are searched as text, since a build asks about few names and must start quickly.
/// </summary>
internal static class GlobalNames
{
    /// <summary>Constructors, whose <c>prototype</c> exists too.</summary>
    private static ReadOnlySpan<byte> Classes =>
        " AbortController AbortSignal AggregateError AnalyserNode Animation AnimationEvent ApplicationCache ApplicationCacheErrorEvent Array "u8 +
        "ArrayBuffer Attr Audio AudioBuffer AudioBufferSourceNode AudioContext AudioDestinationNode AudioListener AudioNode AudioParam "u8 +
        "AudioProcessingEvent AudioScheduledSourceNode AudioWorkletNode BarProp BaseAudioContext BatteryManager BeforeUnloadEvent BigInt "u8 +
        "BigInt64Array BigUint64Array BiquadFilterNode Blob BlobEvent Boolean BroadcastChannel ByteLengthQueuingStrategy Cache CacheStorage "u8 +
        "CanvasCaptureMediaStreamTrack CanvasGradient CanvasPattern CanvasRenderingContext2D ChannelMergerNode ChannelSplitterNode CharacterData "u8 +
        "clearInterval clearTimeout ClipboardEvent CloseEvent Comment CompositionEvent ConstantSourceNode constructor ConvolverNode "u8 +
        "CountQueuingStrategy Credential CredentialsContainer Crypto CryptoKey CSS CSSConditionRule CSSFontFaceRule CSSGroupingRule CSSImportRule "u8 +
        "CSSKeyframeRule CSSKeyframesRule CSSMediaRule CSSNamespaceRule CSSPageRule CSSRule CSSRuleList CSSStyleDeclaration CSSStyleRule "u8 +
        "CSSStyleSheet CSSSupportsRule CustomElementRegistry CustomEvent DataTransfer DataTransferItem DataTransferItemList DataView Date DelayNode "u8 +
        "DeviceMotionEvent DeviceOrientationEvent Document DocumentFragment DocumentType DOMError DOMException DOMImplementation DOMMatrix "u8 +
        "DOMMatrixReadOnly DOMParser DOMPoint DOMPointReadOnly DOMQuad DOMRect DOMRectReadOnly DOMStringList DOMStringMap DOMTokenList DragEvent "u8 +
        "DynamicsCompressorNode Element Error ErrorEvent EvalError Event EventSource EventTarget File FileList FileReader FinalizationRegistry "u8 +
        "Float32Array Float64Array FocusEvent FontFace FontFaceSetLoadEvent FormData Function GainNode Gamepad GamepadButton GamepadEvent "u8 +
        "HashChangeEvent Headers History HTMLAllCollection HTMLAnchorElement HTMLAreaElement HTMLAudioElement HTMLBaseElement HTMLBodyElement "u8 +
        "HTMLBRElement HTMLButtonElement HTMLCanvasElement HTMLCollection HTMLContentElement HTMLDataElement HTMLDataListElement HTMLDetailsElement "u8 +
        "HTMLDialogElement HTMLDirectoryElement HTMLDivElement HTMLDListElement HTMLDocument HTMLElement HTMLEmbedElement HTMLFieldSetElement "u8 +
        "HTMLFontElement HTMLFormControlsCollection HTMLFormElement HTMLFrameElement HTMLFrameSetElement HTMLHeadElement HTMLHeadingElement "u8 +
        "HTMLHRElement HTMLHtmlElement HTMLIFrameElement HTMLImageElement HTMLInputElement HTMLLabelElement HTMLLegendElement HTMLLIElement "u8 +
        "HTMLLinkElement HTMLMapElement HTMLMarqueeElement HTMLMediaElement HTMLMenuElement HTMLMetaElement HTMLMeterElement HTMLModElement "u8 +
        "HTMLObjectElement HTMLOListElement HTMLOptGroupElement HTMLOptionElement HTMLOptionsCollection HTMLOutputElement HTMLParagraphElement "u8 +
        "HTMLParamElement HTMLPictureElement HTMLPreElement HTMLProgressElement HTMLQuoteElement HTMLScriptElement HTMLSelectElement "u8 +
        "HTMLShadowElement HTMLSlotElement HTMLSourceElement HTMLSpanElement HTMLStyleElement HTMLTableCaptionElement HTMLTableCellElement "u8 +
        "HTMLTableColElement HTMLTableElement HTMLTableRowElement HTMLTableSectionElement HTMLTemplateElement HTMLTextAreaElement HTMLTimeElement "u8 +
        "HTMLTitleElement HTMLTrackElement HTMLUListElement HTMLUnknownElement HTMLVideoElement IDBCursor IDBCursorWithValue IDBDatabase IDBFactory "u8 +
        "IDBIndex IDBKeyRange IDBObjectStore IDBOpenDBRequest IDBRequest IDBTransaction IDBVersionChangeEvent IdleDeadline IIRFilterNode Image "u8 +
        "ImageBitmap ImageBitmapRenderingContext ImageCapture ImageData InputEvent Int16Array Int32Array Int8Array IntersectionObserver "u8 +
        "IntersectionObserverEntry KeyboardEvent KeyframeEffect Location Map MediaDeviceInfo MediaDevices MediaElementAudioSourceNode "u8 +
        "MediaEncryptedEvent MediaError MediaKeyMessageEvent MediaKeySession MediaKeyStatusMap MediaKeySystemAccess MediaList MediaQueryList "u8 +
        "MediaQueryListEvent MediaRecorder MediaSettingsRange MediaSource MediaStream MediaStreamAudioDestinationNode MediaStreamAudioSourceNode "u8 +
        "MediaStreamEvent MediaStreamTrack MediaStreamTrackEvent MessageChannel MessageEvent MessagePort MIDIAccess MIDIConnectionEvent MIDIInput "u8 +
        "MIDIInputMap MIDIMessageEvent MIDIOutput MIDIOutputMap MIDIPort MimeType MimeTypeArray MouseEvent MutationEvent MutationObserver "u8 +
        "MutationRecord NamedNodeMap NavigationPreloadManager Navigator NetworkInformation Node NodeIterator NodeList Notification Number Object "u8 +
        "OfflineAudioCompletionEvent OfflineAudioContext OffscreenCanvas Option OscillatorNode PageTransitionEvent PannerNode Path2D PaymentAddress "u8 +
        "PaymentRequest PaymentRequestUpdateEvent PaymentResponse Performance PerformanceEntry PerformanceLongTaskTiming PerformanceMark "u8 +
        "PerformanceMeasure PerformanceNavigation PerformanceNavigationTiming PerformanceObserver PerformanceObserverEntryList PerformancePaintTiming "u8 +
        "PerformanceResourceTiming PerformanceTiming PeriodicWave Permissions PermissionStatus PhotoCapabilities Plugin PluginArray PointerEvent "u8 +
        "PopStateEvent Presentation PresentationAvailability PresentationConnection PresentationConnectionAvailableEvent "u8 +
        "PresentationConnectionCloseEvent PresentationConnectionList PresentationReceiver PresentationRequest ProcessingInstruction ProgressEvent "u8 +
        "Promise PromiseRejectionEvent PushManager PushSubscription PushSubscriptionOptions RadioNodeList Range RangeError ReadableStream "u8 +
        "ReferenceError RegExp RemotePlayback Request ResizeObserver ResizeObserverEntry Response RTCCertificate RTCDataChannel RTCDataChannelEvent "u8 +
        "RTCDtlsTransport RTCIceCandidate RTCIceTransport RTCPeerConnection RTCPeerConnectionIceEvent RTCRtpReceiver RTCRtpSender RTCSctpTransport "u8 +
        "RTCSessionDescription RTCStatsReport RTCTrackEvent Screen ScreenOrientation ScriptProcessorNode SecurityPolicyViolationEvent Selection "u8 +
        "ServiceWorker ServiceWorkerContainer ServiceWorkerRegistration Set setInterval setTimeout ShadowRoot SharedArrayBuffer SharedWorker "u8 +
        "SourceBuffer SourceBufferList SpeechSynthesisEvent SpeechSynthesisUtterance StaticRange StereoPannerNode Storage StorageEvent StorageManager "u8 +
        "String StyleSheet StyleSheetList SubtleCrypto SVGAElement SVGAngle SVGAnimatedAngle SVGAnimatedBoolean SVGAnimatedEnumeration "u8 +
        "SVGAnimatedInteger SVGAnimatedLength SVGAnimatedLengthList SVGAnimatedNumber SVGAnimatedNumberList SVGAnimatedPreserveAspectRatio "u8 +
        "SVGAnimatedRect SVGAnimatedString SVGAnimatedTransformList SVGAnimateElement SVGAnimateMotionElement SVGAnimateTransformElement "u8 +
        "SVGAnimationElement SVGCircleElement SVGClipPathElement SVGComponentTransferFunctionElement SVGDefsElement SVGDescElement SVGDiscardElement "u8 +
        "SVGElement SVGEllipseElement SVGFEBlendElement SVGFEColorMatrixElement SVGFEComponentTransferElement SVGFECompositeElement "u8 +
        "SVGFEConvolveMatrixElement SVGFEDiffuseLightingElement SVGFEDisplacementMapElement SVGFEDistantLightElement SVGFEDropShadowElement "u8 +
        "SVGFEFloodElement SVGFEFuncAElement SVGFEFuncBElement SVGFEFuncGElement SVGFEFuncRElement SVGFEGaussianBlurElement SVGFEImageElement "u8 +
        "SVGFEMergeElement SVGFEMergeNodeElement SVGFEMorphologyElement SVGFEOffsetElement SVGFEPointLightElement SVGFESpecularLightingElement "u8 +
        "SVGFESpotLightElement SVGFETileElement SVGFETurbulenceElement SVGFilterElement SVGForeignObjectElement SVGGElement SVGGeometryElement "u8 +
        "SVGGradientElement SVGGraphicsElement SVGImageElement SVGLength SVGLengthList SVGLinearGradientElement SVGLineElement SVGMarkerElement "u8 +
        "SVGMaskElement SVGMatrix SVGMetadataElement SVGMPathElement SVGNumber SVGNumberList SVGPathElement SVGPatternElement SVGPoint SVGPointList "u8 +
        "SVGPolygonElement SVGPolylineElement SVGPreserveAspectRatio SVGRadialGradientElement SVGRect SVGRectElement SVGScriptElement SVGSetElement "u8 +
        "SVGStopElement SVGStringList SVGStyleElement SVGSVGElement SVGSwitchElement SVGSymbolElement SVGTextContentElement SVGTextElement "u8 +
        "SVGTextPathElement SVGTextPositioningElement SVGTitleElement SVGTransform SVGTransformList SVGTSpanElement SVGUnitTypes SVGUseElement "u8 +
        "SVGViewElement Symbol SyntaxError TaskAttributionTiming Text TextDecoder TextEncoder TextEvent TextMetrics TextTrack TextTrackCue "u8 +
        "TextTrackCueList TextTrackList TimeRanges Touch TouchEvent TouchList TrackEvent TransitionEvent TreeWalker TypeError UIEvent Uint16Array "u8 +
        "Uint32Array Uint8Array Uint8ClampedArray URIError URL URLSearchParams ValidityState VisualViewport VTTCue WaveShaperNode WeakMap WeakRef "u8 +
        "WeakSet WebGL2RenderingContext WebGLActiveInfo WebGLBuffer WebGLContextEvent WebGLFramebuffer WebGLProgram WebGLQuery WebGLRenderbuffer "u8 +
        "WebGLRenderingContext WebGLSampler WebGLShader WebGLShaderPrecisionFormat WebGLSync WebGLTexture WebGLTransformFeedback WebGLUniformLocation "u8 +
        "WebGLVertexArrayObject WebSocket WheelEvent Window Worker WritableStream XMLDocument XMLHttpRequest XMLHttpRequestEventTarget "u8 +
        "XMLHttpRequestUpload XMLSerializer XPathEvaluator XPathExpression XPathResult XSLTProcessor "u8;

    /// <summary>Other globals, and members whose calls may have effects.</summary>
    private static ReadOnlySpan<byte> Others =>
        " addEventListener alert applicationCache atob Atomics blur btoa caches cancelAnimationFrame cancelIdleCallback clientInformation close closed "u8 +
        "confirm console createImageBitmap crypto customElements decodeURI decodeURIComponent defaultstatus defaultStatus devicePixelRatio "u8 +
        "dispatchEvent document encodeURI encodeURIComponent escape eval external fetch find focus frames getComputedStyle getSelection global "u8 +
        "globalThis hasOwnProperty history indexedDB Infinity innerHeight innerWidth Intl isFinite isNaN isPrototypeOf isSecureContext JSON length "u8 +
        "localStorage location locationbar matchMedia Math menubar moveBy moveTo name NaN navigator NodeFilter offscreenBuffering open openDatabase "u8 +
        "origin outerHeight outerWidth pageXOffset pageYOffset parent parseFloat parseInt performance personalbar postMessage print prompt "u8 +
        "propertyIsEnumerable Proxy queueMicrotask Reflect removeEventListener requestAnimationFrame requestIdleCallback resizeBy resizeTo screen "u8 +
        "screenLeft screenTop screenX screenY scroll scrollbars scrollBy scrollTo scrollX scrollY self sessionStorage speechSynthesis status "u8 +
        "statusbar stop styleMedia toLocaleString toolbar top toString unescape valueOf visualViewport WebAssembly window Array.from "u8 +
        "Float32Array.from Float64Array.from Int16Array.from Int32Array.from Int8Array.from Object.fromEntries Promise.all Promise.allSettled "u8 +
        "Promise.any Promise.race Promise.reject Promise.resolve Uint16Array.from Uint32Array.from Uint8Array.from Uint8ClampedArray.from "u8 +
        "console.assert console.clear console.count console.countReset console.debug console.dir console.dirxml console.error console.exception "u8 +
        "console.group console.groupCollapsed console.groupEnd console.info console.log console.table console.time console.timeEnd console.timeLog "u8 +
        "console.trace console.warn "u8;

    /// <summary>Functions and constructors whose calls have no effects.</summary>
    private static ReadOnlySpan<byte> Pure =>
        " Array.isArray Array.of ArrayBuffer ArrayBuffer.isView Boolean DataView Date Date.UTC Date.now Date.parse Error EvalError Float32Array "u8 +
        "Float32Array.of Float64Array Float64Array.of Int16Array Int16Array.of Int32Array Int32Array.of Int8Array Int8Array.of Intl.Collator "u8 +
        "Intl.DateTimeFormat Intl.DisplayNames Intl.ListFormat Intl.Locale Intl.NumberFormat Intl.PluralRules Intl.RelativeTimeFormat Intl.Segmenter "u8 +
        "Math.abs Math.acos Math.acosh Math.asin Math.asinh Math.atan Math.atan2 Math.atanh Math.cbrt Math.ceil Math.clz32 Math.cos Math.cosh "u8 +
        "Math.exp Math.expm1 Math.floor Math.fround Math.hypot Math.imul Math.log Math.log10 Math.log1p Math.log2 Math.max Math.min Math.pow "u8 +
        "Math.random Math.round Math.sign Math.sin Math.sinh Math.sqrt Math.tan Math.tanh Math.trunc Number Number.isFinite Number.isInteger "u8 +
        "Number.isNaN Number.isSafeInteger Number.parseFloat Number.parseInt Object Object.create Object.getOwnPropertyDescriptor "u8 +
        "Object.getOwnPropertyDescriptors Object.getOwnPropertyNames Object.getOwnPropertySymbols Object.getPrototypeOf Object.hasOwn Object.is "u8 +
        "Object.isExtensible Object.isFrozen Object.isSealed Object.keys RangeError ReferenceError RegExp String String.fromCharCode "u8 +
        "String.fromCodePoint String.raw Symbol Symbol.for Symbol.keyFor SyntaxError TypeError URIError URL.canParse Uint16Array Uint16Array.of "u8 +
        "Uint32Array Uint32Array.of Uint8Array Uint8Array.of Uint8ClampedArray Uint8ClampedArray.of decodeURI decodeURIComponent encodeURI "u8 +
        "encodeURIComponent escape isFinite isNaN parseFloat parseInt unescape "u8;

    public static bool IsClass(string name) => Contains(Classes, name);

    public static bool IsOther(string name) => Contains(Others, name);

    public static bool IsPure(string name) => Contains(Pure, name);

    private static bool Contains(ReadOnlySpan<byte> list, string name) => !name.Contains(' ') && list.IndexOf(Encoding.UTF8.GetBytes($" {name} ")) >= 0;
}
