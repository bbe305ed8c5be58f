var app = WebApplication.CreateBuilder(args).Build();
app.MapStaticAssets();
app.MapGet("/", () => Results.Redirect("/index.html"));
app.MapGet("/api/time", () => new { now = DateTimeOffset.UtcNow });
app.Run();
