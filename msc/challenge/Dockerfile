# Isomer as an entry to the MiniZinc Challenge. In the repository's root:
#   docker build -f msc/challenge/Dockerfile -t isomer .

# Building on the base image links the executable against the C library that it will run with.
FROM minizinc/mznc2026:latest AS builder
COPY --from=mcr.microsoft.com/dotnet/sdk:10.0 /usr/share/dotnet /usr/share/dotnet
ENV PATH=/usr/share/dotnet:$PATH DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1 DOTNET_CLI_TELEMETRY_OPTOUT=1
RUN apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y ca-certificates clang zlib1g-dev
WORKDIR /src
COPY . .
RUN dotnet publish src/Isomer.Cli -o artifacts/bin

FROM minizinc/mznc2026:latest
COPY --from=builder /src/artifacts/bin/fzn-isomer /isomer/artifacts/bin/fzn-isomer
COPY mzn-lib /isomer/mzn-lib
COPY msc /isomer/msc
RUN /isomer/msc/challenge/make-default
