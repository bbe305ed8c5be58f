@echo off
pushd "%~dp0"
dotnet run --project tools\Furl.Build -- %*
popd & exit /b %errorlevel%
